// Whole runs, their scope, and the tracker that takes frames.

#include <memory>

#include "radartrack/clients/python/engine/native/bindings.h"
#include "radartrack/clients/python/engine/native/run.h"
#include "radartrack/clients/python/engine/native/track_columns.h"
#include "radartrack/core/formats/scene_toml.h"
#include "radartrack/core/formats/scope/run_summary.h"
#include "radartrack/core/formats/scope/scope_map.h"
#include "radartrack/core/smoothing/second_pass.h"
#include "radartrack/proto/conversion.h"
#include "radartrack/scope/page.h"

namespace radartrack::engine {
namespace {

using Toml = std::optional<std::string>;

std::optional<SceneConfig> ParseConfig(const Toml& text) {
  return text ? std::optional(ParseSceneToml(*text, "config")) : std::nullopt;
}

std::string MessageToToml(const nb::bytes& bytes) {
  v1::SceneConfig message;
  if (!message.ParseFromArray(bytes.data(), bytes.size())) {
    throw FormatError("config is not a SceneConfig");
  }
  return FormatSceneToml(FromProto(message));
}

// Gathers what a tracker gives, until Python takes it.
class Results {
 public:
  explicit Results(Strictness strictness) : messages(strictness) {}

  TrackerOutput Output(bool tentative) {
    return {.on_update = [this](const TrackUpdate& update) { columns.Add(update); },
            .on_notice = [this](const Notice& notice) { messages.Add(notice); },
            .tentative = tentative,
            .on_event = [this](const SceneEvent& event) { events.Add(event); }};
  }

  nb::tuple Take(const SceneCounters& counters) {
    return nb::make_tuple(columns.Take(), ToTexts(std::exchange(messages.notices, {})),
                          ToTexts(std::exchange(messages.warnings, {})),
                          std::exchange(messages.rows_lost, 0), counters.plots_accepted,
                          events.Take());
  }

  RecordColumns<TrackUpdate> columns;
  RecordColumns<SceneEvent> events;
  Messages messages;
};

nb::tuple TrackInputs(const Inputs& inputs, const Toml& config, bool smooth, bool tentative,
                      Strictness strictness) {
  Results results(strictness);
  SceneStatus status;
  {
    const nb::gil_scoped_release unlocked;
    // Most plots give a row, and most misses another. Pages that are never used cost nothing.
    results.columns.Reserve(inputs.size() + inputs.size() / 4);
    status =
        TrackAll(inputs, ParseConfig(config), smooth, results.Output(tentative), results.messages);
  }
  return results.Take(status.counters);
}

nb::dict AssignmentsOf(const Inputs& inputs, const Toml& config, bool smooth) {
  std::vector<std::int64_t> plots;
  std::vector<double> times_s;
  std::vector<double> track_ids;
  TextColumn sensors;
  TextColumn fates;
  TextColumn reasons;
  const auto on_fate = [&](const PlotFate& plot) {
    plots.push_back(plot.plot);
    times_s.push_back(plot.time_s);
    sensors.Add(plot.sensor);
    fates.Add(Name(plot.fate));
    track_ids.push_back(OrNoValue(plot.track_id));
    reasons.Add(plot.reason);
  };
  {
    const nb::gil_scoped_release unlocked;
    Messages heard_before(Strictness::kNone);
    TrackAll(inputs, ParseConfig(config), smooth,
             {.on_update = [](const TrackUpdate&) {}, .on_fate = on_fate}, heard_before);
  }
  nb::dict columns;
  columns["plot"] = ToArray(std::move(plots));
  columns["time_s"] = ToArray(std::move(times_s));
  columns["sensor"] = std::move(sensors).Take();
  columns["fate"] = std::move(fates).Take();
  columns["track_id"] = ToArray(std::move(track_ids));
  columns["reason"] = std::move(reasons).Take();
  return columns;
}

std::string ScopeOf(const Inputs& inputs, const Toml& config, bool smooth,
                    const std::optional<std::string>& map, bool map_is_path) {
  const nb::gil_scoped_release unlocked;
  Recording recording;
  RunSummary summary;
  if (map) recording.SetMap(map_is_path ? ReadScopeMap(*map) : ParseScopeMap(*map));
  const TrackerOutput output{[&](const TrackUpdate& update) { recording.Add(update); },
                             [&](const Notice& notice) { summary.Add(notice); }, true};
  Messages heard_before(Strictness::kNone);
  const SceneStatus status =
      TrackAll(inputs, ParseConfig(config), smooth, output, heard_before, &recording);
  recording.Add(status);
  return std::string(kScopePage.before_recording)
      .append(
          recording.Pack(inputs.name, summary.Lines(inputs.name, inputs.reading, status, smooth)))
      .append(kScopePage.after_recording);
}

// One thread at a time may use it.
class FrameTracker {
 public:
  FrameTracker(const Toml& config, bool tentative, Strictness strictness,
               const nb::bytes& checkpoint)
      : results_(strictness),
        tracker_(Start(ParseConfig(config).value_or(SceneConfig{}), results_.Output(tentative),
                       {checkpoint.c_str(), checkpoint.size()})) {}

  void Add(const Inputs& inputs) {
    const nb::gil_scoped_release unlocked;
    Interruption interruption;
    Feed(inputs, 0, inputs.size(), tracker_, results_.messages, interruption);
  }

  void Advance(std::optional<double> time_s) {
    const nb::gil_scoped_release unlocked;
    const auto rejection = tracker_.Add(time_s ? Input(ClockTick{*time_s}) : EndOfLog{});
    if (rejection) throw std::invalid_argument(rejection->message);
  }

  nb::tuple Take() { return results_.Take(tracker_.Status().counters); }

  nb::bytes Checkpoint() const {
    const std::string bytes = tracker_.Checkpoint();
    return nb::bytes(bytes.data(), bytes.size());
  }

  std::string Learned() const {
    return FormatSceneToml(LearnedConfig(tracker_.config(), tracker_.Status()));
  }

 private:
  static Tracker Start(const SceneConfig& config, const TrackerOutput& output,
                       std::string_view checkpoint) {
    return checkpoint.empty() ? Tracker(config, output)
                              : Tracker::Restore(config, output, checkpoint);
  }

  Results results_;
  Tracker tracker_;
};

}  // namespace

void BindTracking(nb::module_& module) {
  using namespace nb::literals;
  nb::enum_<Strictness>(module, "Strictness")
      .value("NONE", Strictness::kNone)
      .value("INVALID", Strictness::kInvalid)
      .value("ANY", Strictness::kAny);
  module.def("file_to_toml",
             [](const std::string& path) { return FormatSceneToml(ReadSceneToml(path)); });
  module.def("message_to_toml", MessageToToml);
  module.def("track", TrackInputs, "inputs"_a, "config"_a.none(), "smooth"_a, "tentative"_a,
             "strictness"_a);
  module.def("assignments", AssignmentsOf, "inputs"_a, "config"_a.none(), "smooth"_a);
  module.def("scope", ScopeOf, "inputs"_a, "config"_a.none(), "smooth"_a, "map"_a.none(),
             "map_is_path"_a);
  nb::class_<FrameTracker>(module, "FrameTracker")
      .def(nb::init<const Toml&, bool, Strictness, const nb::bytes&>(), "config"_a.none(),
           "tentative"_a, "strictness"_a, "checkpoint"_a)
      .def("add", &FrameTracker::Add)
      .def("advance", &FrameTracker::Advance, "time_s"_a.none())
      .def("take", &FrameTracker::Take)
      .def("checkpoint", &FrameTracker::Checkpoint)
      .def("learned", &FrameTracker::Learned);
}

}  // namespace radartrack::engine
