#include "radartrack/core/formats/scope/recording.h"

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>
#include <cmath>
#include <iterator>
#include <new>
#include <utility>

#include "radartrack/core/formats/scope/picture_json.h"
#include "radartrack/core/formats/text/json_object.h"

namespace radartrack {
namespace {

// Higher levels take several times as long, to save a tenth.
constexpr int kRecordingDeflateLevel = 3;
// A recording holds a plot, and an event, for each so many of its bytes. Each packs to about 25.
constexpr std::size_t kBytesForAPlot = 120;
constexpr std::size_t kBytesForAnEvent = 1000;

std::string DeflateToBase64(const std::string& text) {
  std::vector<Bytef> deflated(compressBound(text.size()));
  uLongf size = deflated.size();
  if (compress2(deflated.data(), &size, reinterpret_cast<const Bytef*>(text.data()), text.size(),
                kRecordingDeflateLevel) != Z_OK) {
    throw std::bad_alloc();
  }
  namespace iterators = boost::archive::iterators;
  using Base64 = iterators::base64_from_binary<iterators::transform_width<const Bytef*, 6, 8>>;
  std::string encoded(Base64(deflated.data()), Base64(deflated.data() + size));
  return encoded.append((3 - size % 3) % 3, '=');
}

}  // namespace

// Packing takes the JSON to a little under half of its size.
Recording::Recording(std::size_t max_packed_bytes)
    : max_packed_bytes_(max_packed_bytes),
      updates_(2 * max_packed_bytes),
      plots_(max_packed_bytes / kBytesForAPlot) {}

void Recording::Slider::MoveTo(const TrackUpdate& update) {
  FrameClock& clock = clocks[update.frame];
  if (update.deletion_reason == DeletionReason::kClockJump) {
    clock.jumped = true;
  } else if (std::exchange(clock.jumped, false)) {
    clock.offset_s = std::max(clock.offset_s, std::ceil(*end_s - update.time_s));
  }
  latest_offset_s = clock.offset_s;
  const double slider_s = update.time_s + clock.offset_s;
  end_s = std::max(slider_s, end_s.value_or(slider_s));
}

void Recording::Add(const TrackUpdate& update) {
  update_slider_.MoveTo(update);
  updates_.Add(update, update_slider_.latest_offset_s);
  traffic_m_.Add({update.position_m.x, update.position_m.y});
  if (update.geodetic)
    traffic_deg_.Add({update.geodetic->longitude_deg, update.geodetic->latitude_deg});
}

TrackerOutput Recording::Follow(TrackerOutput output) {
  output.on_update = [this, next = std::move(output.on_update)](const TrackUpdate& update) {
    status_slider_.MoveTo(update);
    next(update);
  };
  output.on_fate = [this, next = std::move(output.on_fate)](const PlotFate& plot) {
    plots_.Add(plot, status_slider_.clocks[std::string(plot.frame)].offset_s);
    if (next) next(plot);
  };
  output.on_event = [this, next = std::move(output.on_event)](const SceneEvent& event) {
    if (events_.size() < max_packed_bytes_ / kBytesForAnEvent) {
      std::string& json = events_.emplace_back(fmt::format("[{},", status_slider_.latest_offset_s));
      AppendEventJson(event, json);
      json += ']';
    } else {
      ++events_left_out_;
    }
    if (next) next(event);
  };
  return output;
}

void Recording::Observe(const Tracker& tracker) {
  if (!config_) config_ = tracker.config();
  const std::optional<double>& now_s = status_slider_.end_s;
  if (!now_s || (last_status_s_ && *now_s < *last_status_s_ + status_interval_s_)) return;
  Add(tracker.Status());
  // A server's recording can change its zones. The page draws the last.
  if (config_ != tracker.config()) config_ = tracker.config();
}

void Recording::Add(const SceneStatus& status) {
  if (status_bytes_ > max_packed_bytes_ / 8) {
    std::vector<std::string> kept;
    status_bytes_ = 0;
    for (std::size_t i = 0; i < statuses_.size(); i += 2) {
      status_bytes_ += kept.emplace_back(std::move(statuses_[i])).size();
    }
    statuses_ = std::move(kept);
    status_interval_s_ *= 2;
  }
  std::string& json = statuses_.emplace_back(fmt::format("[{},", status_slider_.latest_offset_s));
  AppendStatusJson(status, json);
  json += ']';
  status_bytes_ += json.size();
  last_status_s_ = status_slider_.end_s;
}

std::string Recording::DescribeThinning() const {
  const Thinning& thinning = updates_.thinning();
  std::vector<std::string> parts;
  if (thinning.tentative) parts.emplace_back("no tentative tracks");
  if (thinning.interval_s > 0)
    parts.push_back(fmt::format("one update of a track in each {} s", thinning.interval_s));
  if (thinning.track_stride > 1)
    parts.push_back(fmt::format("only one track in {}", thinning.track_stride));
  if (std::string plots = plots_.DescribeThinning(); !plots.empty())
    parts.push_back(std::move(plots));
  if (events_left_out_ > 0)
    parts.push_back(fmt::format("the first {} of {} events", events_.size(),
                                events_.size() + events_left_out_));
  if (parts.empty()) return {};
  return fmt::format(
      "The log was thinned to fit the report: it shows {}. Use --from and --to to see a part in "
      "full.",
      fmt::join(parts, ", "));
}

std::string Recording::Pack(std::string_view title, const std::vector<SummaryLine>& summary) {
  for (;; updates_.Shrink()) {
    std::string packed = DeflateToBase64(ToJson(title, summary));
    if (packed.size() <= max_packed_bytes_ || updates_.entries().empty()) return packed;
  }
}

std::string Recording::ToJson(std::string_view title,
                              const std::vector<SummaryLine>& summary) const {
  std::string json = R"({"title":)";
  AppendJsonString(title, json);
  json += R"(,"thinning":)";
  AppendJsonString(DescribeThinning(), json);
  json += R"(,"map":)" + map_.json + R"(,"shapes":)";
  AppendShapesJson(config_.value_or(SceneConfig()), json);
  json += R"(,"summary":)";
  AppendJsonArray(
      summary,
      [](const SummaryLine& line, std::string& out) {
        AppendJsonArray(line, AppendJsonString, out);
      },
      json);
  const auto append_entry = [](const auto& entry, std::string& out) {
    fmt::format_to(std::back_inserter(out), "[{},{}]", entry.offset_s, entry.json);
  };
  json += fmt::format(R"(,"statuses":[{}],"events":[{}],"plots":)", fmt::join(statuses_, ","),
                      fmt::join(events_, ","));
  AppendJsonArray(plots_.entries(), append_entry, json);
  json += R"(,"updates":)";
  AppendJsonArray(updates_.entries(), append_entry, json);
  json += '}';
  return json;
}

}  // namespace radartrack
