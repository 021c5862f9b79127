#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "radartrack/core/formats/scope/scope_map.h"
#include "radartrack/core/formats/scope/thinned_plots.h"
#include "radartrack/core/formats/scope/thinned_updates.h"
#include "radartrack/core/tracking/tracker.h"

namespace radartrack {

// A term and its value, in the summary of a run.
using SummaryLine = std::array<std::string, 2>;

// A tracker's run, for the scope to play: see Recording in server/scope/recording.js. Its memory is
// a small multiple of its packed size, however long the run.
class Recording {
 public:
  // The default leaves room for the page within 10 MB.
  explicit Recording(std::size_t max_packed_bytes = 9'500'000);

  // Give tentative tracks too.
  void Add(const TrackUpdate& update);

  // Gives `output` all that the tracker gives, and keeps the plots and the events. Those and the
  // statuses are timed by the tracker's own updates, since the updates that are added may come
  // through a smoother, late and in bursts.
  TrackerOutput Follow(TrackerOutput output);
  // Keeps the tracker's status and zones, if it has moved on enough. Call it after each plot.
  void Observe(const Tracker& tracker);
  void Add(const SceneStatus& status);

  void SetMap(ScopeMap map) { map_ = std::move(map); }

  // What the reader must know, or else nothing: what has been left out, and why the map is not
  // seen.
  std::string DescribeThinning() const;
  std::string DescribeMapMisfit() const { return DescribeMisfit(map_, traffic_m_, traffic_deg_); }

  // JSON, deflated, in base 64, which is inert anywhere in a page. It may thin further to fit.
  std::string Pack(std::string_view title, const std::vector<SummaryLine>& summary);

 private:
  // The slider's time is a frame's plus an offset, which grows when the frame's clock jumps back.
  struct Slider {
    struct FrameClock {
      double offset_s = 0;
      bool jumped = false;
    };

    void MoveTo(const TrackUpdate& update);

    std::map<std::string, FrameClock> clocks;
    double latest_offset_s = 0;
    std::optional<double> end_s;
  };

  std::string ToJson(std::string_view title, const std::vector<SummaryLine>& summary) const;

  std::size_t max_packed_bytes_;
  ThinnedUpdates updates_;
  Slider update_slider_;
  ThinnedPlots plots_;
  std::vector<std::string> events_;
  std::uint64_t events_left_out_ = 0;
  std::optional<SceneConfig> config_;
  ScopeMap map_;
  Extent traffic_m_;
  Extent traffic_deg_;

  Slider status_slider_;
  std::vector<std::string> statuses_;
  std::size_t status_bytes_ = 0;
  double status_interval_s_ = 0.5;
  std::optional<double> last_status_s_;
};

}  // namespace radartrack
