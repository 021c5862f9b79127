// The simulator and the scores.

#include <nanobind/stl/map.h>
#include <nanobind/stl/unique_ptr.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "radartrack/clients/python/engine/native/bindings.h"
#include "radartrack/clients/python/engine/native/inputs.h"
#include "radartrack/clients/python/engine/native/interruption.h"
#include "radartrack/core/evaluation/identity_scorer.h"
#include "radartrack/core/evaluation/leap_scorer.h"
#include "radartrack/core/evaluation/simulator.h"
#include "radartrack/core/evaluation/track_scorer.h"
#include "radartrack/core/formats/scene_toml.h"

namespace radartrack::engine {
namespace {

// Python has checked that the columns are of one length, and that those needed are there.
using Table = std::map<std::string, Numbers>;
using Scores = std::map<std::string, std::optional<double>>;

Scenario ScenarioNamed(const std::string& name, std::uint64_t seed,
                       std::optional<std::uint32_t> targets) {
  if (name == "random" && targets)
    throw std::invalid_argument("a random scene draws its own targets, so leave out targets");
  constexpr std::uint32_t kLoadTargets = 10'000;
  if (name == "load-staring" || name == "load-rotating") {
    return StandardLoad(targets.value_or(kLoadTargets), name == "load-rotating");
  }
  Scenario scenario = NamedScenario(name, seed);
  scenario.traffic.targets = targets.value_or(scenario.traffic.targets);
  return scenario;
}

nb::tuple SimulateNamed(const std::string& name, std::uint64_t seed,
                        std::optional<double> duration_s, std::optional<std::uint32_t> targets) {
  Scenario scenario = ScenarioNamed(name, seed, targets);
  scenario.seed = seed;
  scenario.duration_s = duration_s.value_or(scenario.duration_s);
  if (std::isinf(scenario.duration_s)) throw std::invalid_argument("duration_s must be finite");
  auto stored = std::make_unique<StoredInputs>();
  stored->name = name;
  std::array<std::vector<double>, 7> states;
  std::array<std::vector<std::int64_t>, 3> ids;  // The truth's targets; plots, and their targets.
  {
    const nb::gil_scoped_release unlocked;
    Interruption interruption;
    Simulator simulator(scenario);
    for (Simulation scan; simulator.Next(scan); interruption.CheckIfDue()) {
      for (const auto& [time_s, target, at, speed] : scan.truth) {
        auto column = states.begin();
        for (const double value : {time_s, at.x, at.y, at.z, speed.x, speed.y, speed.z}) {
          column++->push_back(value);
        }
        ids[0].push_back(target);
      }
      for (std::size_t i = 0; i < scan.plots.size(); ++i) {
        stored->inputs.emplace_back(scan.plots[i]);
        if (!scan.origins[i]) continue;
        ids[1].push_back(*scan.plots[i].number);
        ids[2].push_back(*scan.origins[i]);
      }
    }
  }
  nb::dict truth;
  auto column = states.begin();
  truth["time_s"] = ToArray(std::move(*column++));
  truth["target"] = ToArray(std::move(ids[0]));
  for (const char* key : {"x_m", "y_m", "z_m", "vx_mps", "vy_mps", "vz_mps"}) {
    truth[key] = ToArray(std::move(*column++));
  }
  nb::dict origins;
  origins["plot"] = ToArray(std::move(ids[1]));
  origins["target"] = ToArray(std::move(ids[2]));
  return nb::make_tuple(std::move(stored), truth, origins,
                        FormatSceneToml(SceneConfigFor(scenario)), scenario.cutoff_m);
}

// A column that is absent reads as `fallback`, and so does a NaN.
auto ReaderOf(const Table& table, const char* name, double fallback = 0) {
  const auto found = table.find(name);
  return
      [fallback, values = found != table.end() ? found->second.data() : nullptr](std::size_t row) {
        return values == nullptr || std::isnan(values[row]) ? fallback : values[row];
      };
}

auto StatesOf(const Table& table) {
  return [x = ReaderOf(table, "x_m"), y = ReaderOf(table, "y_m"), vx = ReaderOf(table, "vx_mps"),
          vy = ReaderOf(table, "vy_mps"),
          time = ReaderOf(table, "time_s")](std::size_t row, auto& state) {
    state.time_s = time(row);
    state.position_m = {x(row), y(row)};
    state.velocity_mps = {vx(row), vy(row)};
  };
}

void ForEachUpdate(const Table& tracks, const std::function<void(const TrackUpdate&)>& take) {
  using enum StateCovariance::Index;
  const auto set_state = StatesOf(tracks);
  const auto id = ReaderOf(tracks, "track_id");
  const auto status = ReaderOf(tracks, "status", static_cast<int>(TrackStatus::kConfirmed));
  const auto plot = ReaderOf(tracks, "plot", -1);
  const auto xx = ReaderOf(tracks, "cov_xx_m2");
  const auto xy = ReaderOf(tracks, "cov_xy_m2");
  const auto yy = ReaderOf(tracks, "cov_yy_m2");
  Interruption interruption;
  for (std::size_t row = 0; row < tracks.at("time_s").size(); ++row, interruption.Check()) {
    TrackUpdate update{.track_id = static_cast<std::uint64_t>(id(row)),
                       .status = static_cast<TrackStatus>(status(row))};
    set_state(row, update);
    if (plot(row) >= 0) update.plot = plot(row);
    update.covariance(kX, kX) = xx(row);
    update.covariance(kX, kY) = xy(row);
    update.covariance(kY, kY) = yy(row);
    take(update);
  }
}

Scores ScorePositions(const Table& tracks, const Table& truth, double cutoff_m) {
  const nb::gil_scoped_release unlocked;
  TrackScorer scorer(cutoff_m);
  LeapScorer leap_scorer(cutoff_m);
  ForEachUpdate(tracks, [&](const TrackUpdate& update) {
    scorer.Add(update);
    leap_scorer.Add(update);
  });
  std::vector<TruthState> states(truth.at("time_s").size());
  const auto set_state = StatesOf(truth);
  const auto target = ReaderOf(truth, "target");
  for (std::size_t row = 0; row < states.size(); ++row) {
    set_state(row, states[row]);
    states[row].target = target(row);
  }
  std::ranges::stable_sort(states, {}, &TruthState::time_s);
  Interruption interruption;
  for (auto scan = states.begin(); scan != states.end(); interruption.CheckIfDue()) {
    const auto end =
        std::ranges::upper_bound(scan, states.end(), scan->time_s, {}, &TruthState::time_s);
    scorer.Compare({std::exchange(scan, end), end});
  }
  const TrackScore score = scorer.Score();
  const LeapScore leaps = leap_scorer.Score();
  return {{"gospa_m", score.gospa_m},
          {"gospa_localisation_m", score.gospa_localisation_m},
          {"gospa_missed_m", score.gospa_missed_m},
          {"gospa_false_m", score.gospa_false_m},
          {"cutoff_m", cutoff_m},
          {"position_rmse_m", score.position_rmse_m},
          {"velocity_rmse_mps", score.velocity_rmse_mps},
          {"targets_per_scan", score.targets_per_scan},
          {"missed_per_scan", score.missed_per_scan},
          {"false_per_scan", score.false_per_scan},
          {"switches", score.switches},
          {"joins", score.joins},
          {"targets", score.targets},
          {"targets_tracked", score.targets_tracked},
          {"time_to_confirm_s", score.time_to_confirm_s},
          {"inside_ellipse_share", score.inside_ellipse_share},
          {"leaps", leaps.leaps},
          {"ids", leaps.ids},
          {"targets_hidden", score.targets_hidden},
          {"worst_target", score.worst_target},
          {"worst_missed_share", score.worst_missed_share}};
}

Scores ScoreIdentities(const Table& tracks, const Table& origins) {
  const nb::gil_scoped_release unlocked;
  IdentityScorer scorer;
  const auto plot = ReaderOf(origins, "plot", -1);
  const auto target = ReaderOf(origins, "target");
  for (std::size_t row = 0; row < origins.at("plot").size(); ++row) {
    if (plot(row) < 0) throw RowError(row, "plot of the origins must be a plot's number");
    scorer.Label(plot(row), target(row));
  }
  ForEachUpdate(tracks, [&](const TrackUpdate& update) { scorer.Add(update); });
  const IdentityScore score = scorer.Score();
  return {{"idf1", score.idf1},
          {"plots_tracked", score.plots_tracked},
          {"breaks", score.breaks},
          {"joins_labelled", score.joins},
          {"targets_labelled", score.targets}};
}

}  // namespace

void BindEvaluation(nb::module_& module) {
  using namespace nb::literals;
  nb::list statuses;
  for (int status = 0; status <= static_cast<int>(TrackStatus::kDeleted); ++status) {
    statuses.append(ToText(Name(static_cast<TrackStatus>(status))));
  }
  module.attr("STATUSES") = statuses;
  module.def("simulate", SimulateNamed, "name"_a, "seed"_a, "duration_s"_a.none(),
             "targets"_a.none());
  module.def("score_positions", ScorePositions);
  module.def("score_identities", ScoreIdentities);
}

}  // namespace radartrack::engine
