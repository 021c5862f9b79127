#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "radartrack/core/formats/scope/thinned_updates.h"
#include "radartrack/core/tracking/scene_status.h"
#include "radartrack/core/tracking/track_update.h"

namespace radartrack {

// A term and its value, in the summary of a run.
using SummaryLine = std::array<std::string, 2>;

// A tracker's run, for the scope to play: see Recording in server/scope/recording.js. Its memory is
// a small multiple of its packed size, however long the run.
class Recording {
 public:
  // The default leaves room for the page within 10 MB.
  explicit Recording(std::size_t max_packed_bytes = 9'500'000);

  // Give tentative tracks too: they carry the plots that no other track took.
  void Add(const TrackUpdate& update);

  // Whether the updates have moved on enough for another status to be kept.
  bool WantsStatus() const;
  void Add(const SceneStatus& status);

  // What has been left out, as a sentence, or else nothing.
  std::string DescribeThinning() const;

  // JSON, deflated, in base 64, which is inert anywhere in a page. It may thin further to fit.
  std::string Pack(std::string_view title, const std::vector<SummaryLine>& summary);

 private:
  // The slider's time is a frame's plus an offset, which grows when the frame's clock jumps back.
  struct FrameClock {
    double offset_s = 0;
    bool jumped = false;
  };

  std::string ToJson(std::string_view title, const std::vector<SummaryLine>& summary) const;

  std::size_t max_packed_bytes_;
  ThinnedUpdates updates_;

  std::map<std::string, FrameClock> clocks_;
  double latest_offset_s_ = 0;
  std::optional<double> slider_end_s_;

  std::vector<std::string> statuses_;
  std::size_t status_bytes_ = 0;
  double status_interval_s_ = 0.5;
  std::optional<double> last_status_s_;
};

}  // namespace radartrack
