#include "radartrack/core/evaluation/simulator.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <stdexcept>
#include <tuple>

#include "radartrack/core/evaluation/simulation/fleet.h"
#include "radartrack/core/evaluation/simulation/observer.h"
#include "radartrack/core/evaluation/simulation/scenario_check.h"

namespace radartrack {
namespace {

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
        extended_(scenario.traffic.extended),
        random_(scenario.seed),
        fleet_(simulation::MakeFleet(scenario.traffic, step_s_, random_.Fork())) {
    for (std::size_t index = 0; index < scenario.sensors.size(); ++index) {
      observers_.push_back(simulation::MakeObserver(scenario, index, random_.Fork()));
    }
  }

  bool Next(Simulation& scan) {
    if (Finished()) return false;
    const double start_s = Now();
    ++steps_;
    scan.end_s = Now();
    fleet_->Steer(start_s);
    for (const auto& observer : observers_) {
      observer->Observe(fleet_->targets(), start_s, scan.end_s, in_transit_);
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
    scan.sizes.clear();
    const simulation::Observer& first = *observers_.front();
    for (const simulation::Target& on_ground : fleet_->targets()) {
      const simulation::Target target = first.Relative(on_ground, scan.end_s);
      const auto covers = [&](const auto& observer) { return observer->Covers(target); };
      if (!std::ranges::any_of(observers_, covers)) continue;
      if (extended_) scan.sizes.push_back(target.size);
      scan.truth.push_back({scan.end_s, target.id, ToMillimetres(target.position_m),
                            ToMillimetres(first.RelativeVelocity(target.Velocity()))});
    }
  }

  double duration_s_;
  double step_s_;
  bool extended_;
  simulation::Random random_;
  std::unique_ptr<simulation::Fleet> fleet_;
  std::vector<std::unique_ptr<simulation::Observer>> observers_;
  std::vector<simulation::Echo> in_transit_;
  std::uint64_t steps_ = 0;
  std::uint64_t plots_ = 0;
};

Simulator::Simulator(const Scenario& scenario) {
  simulation::CheckScenario(scenario);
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
    whole.sizes.insert(whole.sizes.end(), scan.sizes.begin(), scan.sizes.end());
    whole.end_s = scan.end_s;
  }
  return whole;
}

}  // namespace radartrack
