#include "radartrack/tests/core/tracking/tracker_run.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "radartrack/core/evaluation/simulator.h"

namespace radartrack::test {

TrackerOutput TrackerRun::Output(bool tentative) {
  return {
      .on_update = [this](const TrackUpdate& update) { updates.push_back(update); },
      .on_notice = [this](const Notice& notice) { notices.push_back(notice); },
      .tentative = tentative,
      .on_fate =
          [this](const PlotFate& plot) {
            assignments.push_back({plot.plot, plot.fate, plot.track_id, std::string(plot.reason)});
          }};
}

TrackerRun& TrackerRun::Play(std::span<const Plot> plots) {
  for (const Plot& plot : plots) tracker.Add(plot);
  tracker.Add(EndOfLog{});
  return *this;
}

std::set<std::uint64_t> TrackerRun::ConfirmedIds() const {
  std::set<std::uint64_t> ids;
  for (const TrackUpdate& update : updates) {
    if (update.ever_confirmed) ids.insert(update.track_id);
  }
  return ids;
}

std::vector<TrackStatus> TrackerRun::Statuses(std::uint64_t id) const {
  std::vector<TrackStatus> statuses;
  for (const TrackUpdate& update : updates) {
    if (update.track_id == id && (statuses.empty() || statuses.back() != update.status)) {
      statuses.push_back(update.status);
    }
  }
  return statuses;
}

const TrackUpdate& TrackerRun::Last(std::uint64_t id) const {
  const auto found =
      std::find_if(updates.rbegin(), updates.rend(),
                   [id](const TrackUpdate& update) { return update.track_id == id; });
  if (found == updates.rend()) throw std::out_of_range("no update of that track");
  return *found;
}

int TrackerRun::Count(Notice::Kind kind) const {
  return std::ranges::count(notices, kind, &Notice::kind);
}

std::string TrackerRun::Said(std::optional<Notice::Kind> kind) const {
  std::string said;
  for (const Notice& notice : notices) {
    if (kind ? notice.kind == *kind : notice.kind != Notice::Kind::kPlotDropped)
      said += '\n' + notice.message;
  }
  return said;
}

SceneConfig StaringScene() {
  return {.tracker = {.motion = Motion::kAir},
          .sensors = {{.id = "main",
                       .position_m = Vector3{},
                       .rotating = false,
                       .scan_period_s = 1,
                       .sigma_range_m = 20,
                       .sigma_azimuth_deg = 0.06}}};
}

Plot PlotOf(double time_s, Vector2 position_m, std::string sensor, Vector2 from_m) {
  const Vector2 offset_m = position_m - from_m;
  return {time_s, std::move(sensor), PolarPosition{Length(offset_m), AzimuthDeg(offset_m)}};
}

std::vector<Plot> AirlinerPlots(int from_s, int to_s) {
  std::vector<Plot> plots;
  for (int t = from_s; t < to_s; ++t) plots.push_back(PlotOf(t, Airliner(t)));
  return plots;
}

Scenario PlannedScene(Motion motion, const SimulatedSensor& radar, double cutoff_m,
                      std::vector<PlannedTarget> targets) {
  return {.traffic = {.motion = motion,
                      .targets = static_cast<std::uint32_t>(targets.size()),
                      .radius_m = radar.max_range_m,
                      .extended = radar.scattering.has_value(),
                      .planned = std::move(targets)},
          .sensors = {radar},
          .duration_s = 150 * radar.scan_period_s,
          .cutoff_m = cutoff_m};
}

SceneStatus StatusAfter(const Scenario& scenario, const SceneConfig& config) {
  Tracker tracker(config, {});
  for (const Plot& plot : Simulate(scenario).plots) tracker.Add(plot);
  tracker.Add(EndOfLog{});
  return tracker.Status();
}

TrackScore ScoreOn(const Scenario& scenario, const SceneConfig& config) {
  const Simulation simulation = Simulate(scenario);
  TrackScorer scorer(scenario.cutoff_m);
  Tracker tracker(config, {[&](const TrackUpdate& update) { scorer.Add(update); }});
  for (const Plot& plot : simulation.plots) tracker.Add(plot);
  tracker.Add(EndOfLog{});
  scorer.Compare(simulation.truth);
  return scorer.Score();
}

double GospaOverIdeal(const Scenario& scenario) {
  const Scenario ideal = WithoutFaults(scenario);
  return ScoreOn(scenario, SceneConfigFor(scenario)).gospa_m /
         ScoreOn(ideal, SceneConfigFor(ideal)).gospa_m;
}

Scenario Shortened(std::string_view name, double duration_s) {
  Scenario scenario = NamedScenario(name);
  scenario.duration_s = duration_s;
  return scenario;
}

}  // namespace radartrack::test
