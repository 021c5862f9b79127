#include "radartrack/core/smoothing/smoother.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <utility>

#include "radartrack/core/smoothing/internal/frame_smoother.h"

namespace radartrack {
namespace {

// Radars that are tracked apart may have clocks that are hours apart. Past this many updates, a
// frame no longer waits for another that is behind it.
constexpr std::size_t kMaxUpdatesAwaitingFrames = 100'000;

bool RestartsPicture(const TrackUpdate& update) {
  return update.deletion_reason == DeletionReason::kClockJump ||
         update.deletion_reason == DeletionReason::kReconfigured;
}

}  // namespace

class Smoother::Implementation {
 public:
  explicit Implementation(TrackerOutput output) : output_(std::move(output)) {}

  TrackerOutput TrackerSide() {
    return {.on_update = [this](const TrackUpdate& update) { Add(update); },
            .on_notice = output_.on_notice,
            .tentative = true,  // A track's first plots are in its tentative updates.
            .on_measurement = [this](const PlotMeasurement& plot) { plot_ = plot; },
            .on_fate = output_.on_fate,
            .on_event = output_.on_event};
  }

  void Finish() {
    for (auto& [name, frame] : frames_) frame.tracks.Finish(merged_);
    frames_.clear();
    DeliverUpTo(INFINITY);
  }

 private:
  struct Frame {
    explicit Frame(bool tentative) : tracks(tentative) {}

    smoothing::FrameSmoother tracks;
    bool restarting = false;
  };

  void Add(const TrackUpdate& update) {
    Frame& frame = frames_.try_emplace(update.frame, output_.tentative).first->second;
    if (frame.restarting && !RestartsPicture(update)) {
      // What follows may be on another clock and another map.
      frame.tracks.Finish(merged_);
      frame = Frame(output_.tentative);
      DeliverUpTo(INFINITY);
    }
    frame.restarting = RestartsPicture(update);
    if (!frame.tracks.Add({update, std::exchange(plot_, {})}, merged_)) return;

    double complete_s = INFINITY;
    for (const auto& [name, other] : frames_) {
      complete_s = std::min(complete_s, other.tracks.complete_s());
    }
    DeliverUpTo(complete_s);
  }

  void DeliverUpTo(double time_s) {
    while (merged_.HasAnyUpTo(time_s) || merged_.size() > kMaxUpdatesAwaitingFrames) {
      const TrackUpdate update = merged_.Pop();
      if (output_.on_update) output_.on_update(update);
    }
  }

  TrackerOutput output_;
  PlotMeasurement plot_;  // Behind the update that comes next.
  std::map<std::string, Frame> frames_;
  smoothing::TimeOrder merged_;
};

Smoother::Smoother(TrackerOutput output)
    : implementation_(std::make_unique<Implementation>(std::move(output))) {}

Smoother::~Smoother() = default;

TrackerOutput Smoother::TrackerSide() { return implementation_->TrackerSide(); }

void Smoother::Finish() { implementation_->Finish(); }

}  // namespace radartrack
