#include "radartrack/core/evaluation/simulator.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <stdexcept>
#include <tuple>

#include "radartrack/core/evaluation/simulation/fleet.h"
#include "radartrack/core/evaluation/simulation/radar.h"

namespace radartrack {
namespace {

void CheckScenario(const Scenario& scenario) {
  if (scenario.sensors.empty()) throw std::invalid_argument("a scenario needs a sensor");
  if (!(scenario.duration_s > 0)) throw std::invalid_argument("the duration must be above 0");
  if (!(scenario.traffic.radius_m > 0)) throw std::invalid_argument("the radius must be above 0");
  if (const auto error = Validate(SceneConfigFor(scenario))) {
    throw std::invalid_argument(error->key + " " + error->problem);
  }
}

Vector3 ToMillimetres(const Vector3& vector) {
  using simulation::Rounded;
  return {Rounded(vector.x, 1e3), Rounded(vector.y, 1e3), Rounded(vector.z, 1e3)};
}

}  // namespace

class Simulator::World {
 public:
  explicit World(const Scenario& scenario)
      : duration_s_(scenario.duration_s),
        step_s_(scenario.sensors.front().scan_period_s),
        random_(scenario.seed),
        fleet_(simulation::MakeFleet(scenario.traffic, step_s_, random_.Fork())) {
    for (const SimulatedSensor& sensor : scenario.sensors) {
      radars_.emplace_back(sensor, radars_.size(), scenario.traffic.motion, random_.Fork());
    }
  }

  bool Next(Simulation& scan) {
    if (Finished()) return false;
    const double start_s = Now();
    ++steps_;
    scan.end_s = Now();
    fleet_->Steer(start_s);
    for (simulation::Radar& radar : radars_) {
      radar.Observe(fleet_->targets(), start_s, scan.end_s, in_transit_);
    }
    fleet_->Move();
    Deliver(scan);
    RecordTruth(scan);
    return true;
  }

 private:
  double Now() const { return simulation::Rounded(steps_ * step_s_, 1e6); }
  bool Finished() const { return Now() >= duration_s_; }

  void Deliver(Simulation& scan) {
    std::ranges::stable_sort(in_transit_, {}, [](const simulation::Echo& echo) {
      return std::tuple(echo.arrival_s, echo.azimuth_rad);
    });
    scan.plots.clear();
    scan.origins.clear();
    auto echo = in_transit_.begin();
    for (; echo != in_transit_.end() && (echo->arrival_s <= scan.end_s || Finished()); ++echo) {
      echo->plot.number = plots_++;
      scan.plots.push_back(std::move(echo->plot));
      scan.origins.push_back(echo->origin);
    }
    in_transit_.erase(in_transit_.begin(), echo);
  }

  void RecordTruth(Simulation& scan) const {
    scan.truth.clear();
    for (const simulation::Target& target : fleet_->targets()) {
      const auto covers = [&](const auto& radar) { return radar.Covers(target.position_m); };
      if (!std::ranges::any_of(radars_, covers)) continue;
      scan.truth.push_back({scan.end_s, target.id, ToMillimetres(target.position_m),
                            ToMillimetres(target.Velocity())});
    }
  }

  double duration_s_;
  double step_s_;
  simulation::Random random_;
  std::unique_ptr<simulation::Fleet> fleet_;
  std::vector<simulation::Radar> radars_;
  std::vector<simulation::Echo> in_transit_;
  std::uint64_t steps_ = 0;
  std::uint64_t plots_ = 0;
};

Simulator::Simulator(const Scenario& scenario) {
  CheckScenario(scenario);
  world_ = std::make_unique<World>(scenario);
}

Simulator::~Simulator() = default;

bool Simulator::Next(Simulation& scan) { return world_->Next(scan); }

Simulation Simulate(const Scenario& scenario) {
  if (std::isinf(scenario.duration_s)) throw std::invalid_argument("the duration must be finite");
  Simulator simulator(scenario);
  Simulation whole;
  for (Simulation scan; simulator.Next(scan);) {
    std::ranges::move(scan.plots, std::back_inserter(whole.plots));
    whole.origins.insert(whole.origins.end(), scan.origins.begin(), scan.origins.end());
    whole.truth.insert(whole.truth.end(), scan.truth.begin(), scan.truth.end());
    whole.end_s = scan.end_s;
  }
  return whole;
}

}  // namespace radartrack
