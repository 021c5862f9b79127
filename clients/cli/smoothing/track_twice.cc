#include "radartrack/clients/cli/smoothing/track_twice.h"

#include <cstdint>
#include <utility>
#include <vector>

#include "radartrack/clients/cli/output/progress_bar.h"
#include "radartrack/clients/cli/smoothing/input_spool.h"
#include "radartrack/core/smoothing/second_pass.h"

namespace radartrack::cli {
namespace {

// A part of a log under one configuration. Only a server's recording has more than one.
struct LearnedStretch {
  SceneConfig config;
  std::uint64_t end = 0;  // The count of inputs up to its end.
  bool adjusted = false;  // Whether it began with an adjustment, and so with the tracks before it.
};

std::vector<LearnedStretch> LearnFromLog(LogInput& input, const SceneFlags& scene,
                                         const TrackerOutput& output, InputSpool& spool) {
  const auto tracker = scene.StartTracker(input, FirstPassOutput(output));
  FirstPass first_pass;
  std::vector<LearnedStretch> stretches;
  std::uint64_t inputs = 0;
  bool adjusted = false;
  const auto end_stretch = [&] {
    stretches.push_back({first_pass.TakeLearned(*tracker), inputs, adjusted});
  };
  scene.FollowRecording(input, [&](const SceneConfig& config) {
    end_stretch();
    tracker->Reconfigure(config);
    adjusted = false;
  });
  scene.FollowAdjustments(input, [&](const SceneConfig& config) {
    end_stretch();
    tracker->Adjust(config);
    adjusted = true;
  });
  for (Input next; input.Next(next); ++inputs) {
    tracker->Add(next);
    first_pass.Observe(*tracker);
    spool.Add(next);
  }
  end_stretch();
  return stretches;
}

}  // namespace

SceneStatus TrackTwice(LogInput& input, const SceneFlags& scene, TrackerOutput output,
                       TrackingReport& report,
                       const std::function<void(const Tracker&)>& after_plot) {
  InputSpool spool;
  const std::vector<LearnedStretch> stretches = LearnFromLog(input, scene, output, spool);
  spool.Rewind();

  Tracker tracker(stretches.front().config, SecondPassOutput(std::move(output)));
  ProgressBar progress(!input.flags().quiet);
  std::uint64_t inputs = 0;
  std::uint64_t plots = 0;
  for (const LearnedStretch& stretch : stretches) {
    if (stretch.adjusted) {
      tracker.Adjust(stretch.config);
    } else if (&stretch != &stretches.front()) {
      tracker.Reconfigure(stretch.config);
    }
    for (Input next; inputs < stretch.end && spool.Next(next); ++inputs) {
      if (const Plot* plot = Feed(next, tracker, report)) {
        after_plot(tracker);
        ++plots;
        if (progress.Due()) progress.Show(1.0 * inputs / stretches.back().end, plots, plot->time_s);
      }
    }
  }
  ShowStatusLine("");
  return tracker.Status();
}

}  // namespace radartrack::cli
