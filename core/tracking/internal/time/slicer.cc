#include "radartrack/core/tracking/internal/time/slicer.h"

#include <algorithm>
#include <utility>

namespace radartrack {
namespace {

// In scans. A sector and its lookahead together stay well under a quarter turn.
constexpr double kSectorSpan = 1.0 / 8;
constexpr double kFrameSpan = 1.0 / 4;
constexpr double kReportSpan = 1.0 / 2;    // Without a scan, of the usual interval between reports.
constexpr double kLongestReportSpanS = 1;  // A report waits for the end of its slice.
constexpr double kLookaheadSpans = 0.2;
// The plots looked ahead at are associated twice. In a large scene few gates are wider than this
// part of the lookahead, 3 degrees.
constexpr std::size_t kLargeSlicePlots = 200;
constexpr double kLargeSliceLookaheadShare = 1.0 / 3;
constexpr double kStridesThroughSilence = 64;

std::size_t CountUpTo(std::span<const Measurement> plots, double time_s) {
  return std::ranges::upper_bound(plots, time_s, {}, &Measurement::time_s) - plots.begin();
}

// Through a gap, slices grow with the silence. With no tracks to coast, one crosses it.
double Stride(double now_s, SliceSink& sink) {
  if (!sink.has_tracks()) return kNever;
  const double heard_s =
      std::ranges::max_element(sink.sensors(), {}, &Sensor::last_heard_s)->last_heard_s;
  return (now_s - heard_s) / kStridesThroughSilence;
}

}  // namespace

void Slicer::Fit(std::span<const Sensor> sensors) {
  span_s_ = kNever;
  for (const Sensor& sensor : sensors) {
    span_s_ = std::min(span_s_, sensor.period_s() * (sensor.rotating()   ? kSectorSpan
                                                     : sensor.scan.scans ? kFrameSpan
                                                                         : kReportSpan));
    if (!sensor.scan.scans) span_s_ = std::min(span_s_, kLongestReportSpanS);
  }
  lookahead_s_ = std::ranges::any_of(sensors, &Sensor::rotating) ? kLookaheadSpans * span_s_ : 0;
}

std::optional<Slice> Slicer::Next(std::span<Measurement> plots, double limit_s, bool complete,
                                  SliceSink& sink) {
  const double next_plot_s = plots.empty() ? kNever : plots.front().time_s;
  const bool started = settled_s_ != -kNever;
  if (next_plot_s > limit_s && (!started || settled_s_ >= limit_s)) return std::nullopt;

  const double begin_s = started ? settled_s_ : next_plot_s;
  double end_s = begin_s + span_s_;
  if (next_plot_s > end_s) {
    end_s = std::max(end_s, std::min({begin_s + Stride(begin_s, sink), next_plot_s - span_s_,
                                      limit_s - lookahead_s_ - span_s_}));
  } else if (!sink.sensors()[plots.front().sensor].rotating()) {
    end_s = next_plot_s + span_s_;  // So that a frame is not cut in two.
  }
  if (!complete && end_s + lookahead_s_ >= limit_s) return std::nullopt;

  settled_s_ = end_s = FrameEnd(plots, std::min(end_s, limit_s), sink.sensors());
  const std::size_t settled = CountUpTo(plots, end_s);
  const double share = settled > kLargeSlicePlots ? kLargeSliceLookaheadShare : 1;
  return Slice{begin_s, end_s, plots.first(CountUpTo(plots, end_s + share * lookahead_s_)),
               settled};
}

// Ends the slice early if it would hold two frames of one staring sensor.
double Slicer::FrameEnd(std::span<const Measurement> plots, double end_s,
                        std::span<const Sensor> sensors) {
  if (std::ranges::all_of(sensors, &Sensor::rotating)) return end_s;
  plots = plots.first(CountUpTo(plots, end_s));
  if (plots.empty() || plots.front().time_s == plots.back().time_s) return end_s;

  frame_time_s_.assign(sensors.size(), kNever);
  double before_s = plots.front().time_s;
  double current_s = before_s;
  for (const Measurement& plot : plots) {
    if (plot.time_s > current_s) before_s = std::exchange(current_s, plot.time_s);
    const Sensor& sensor = sensors[plot.sensor];
    const double pause_s = plot.time_s - std::exchange(frame_time_s_[plot.sensor], plot.time_s);
    if (!sensor.rotating() && pause_s > sensor.frame_gap_s()) return before_s;
  }
  return end_s;
}

}  // namespace radartrack
