#include "radartrack/core/formats/tracks/summary_csv.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "radartrack/core/formats/text/plot_words.h"
#include "radartrack/core/formats/tracks/update_table.h"

namespace radartrack {

SummaryCsvWriter::SummaryCsvWriter(std::ostream& stream) : out_(stream) {
  out_.Put(
      "track_id,start_time_s,end_time_s,duration_s,mode_a,mode_s,callsign,mmsi,name,target_class,"
      "plots,hits,hit_rate,path_length_m,min_speed_mps,mean_speed_mps,max_speed_mps,ending,"
      "merged_into\n");
}

void SummaryCsvWriter::Add(const TrackUpdate& update) {
  Life& life = lives_[update.track_id];
  if (life.hits == 0) life.start_time_s = life.end_time_s = update.time_s;
  if (update.plot) life.AddHit(update);
  life.open_misses = std::max(life.open_misses, update.health.misses);
  life.latest = update;
  if (update.status != TrackStatus::kDeleted) return;
  WriteRow(life);
  lives_.erase(update.track_id);
}

void SummaryCsvWriter::Finish() {
  for (const auto& [id, life] : lives_) WriteRow(life);
  out_.Flush();
}

void SummaryCsvWriter::Life::AddHit(const TrackUpdate& update) {
  using enum StateCovariance::Index;
  // A shorter step may be noise, and the sum of those would have a moored ship sail for miles.
  constexpr double kShortestStepSigmas = 4;
  const double speed_mps = update.geodetic
                               ? update.geodetic->speed_mps
                               : std::hypot(update.velocity_mps.x, update.velocity_mps.y);
  const Vector2 place_m{update.position_m.x, update.position_m.y};
  if (hits == 0) min_speed_mps = max_speed_mps = speed_mps;
  if (std::exchange(frame, update.frame) != update.frame || hits == 0) mark_m = place_m;
  past_mark_m = std::hypot(place_m.x - mark_m.x, place_m.y - mark_m.y);
  if (past_mark_m >
      kShortestStepSigmas * std::sqrt(update.covariance(kX, kX) + update.covariance(kY, kY))) {
    path_m += std::exchange(past_mark_m, 0);
    mark_m = place_m;
  }
  ++hits;
  plots += std::max(update.plot_count, 1U);
  misses += std::exchange(open_misses, 0);
  end_time_s = update.time_s;
  speed_sum_mps += speed_mps;
  min_speed_mps = std::min(min_speed_mps, speed_mps);
  max_speed_mps = std::max(max_speed_mps, speed_mps);
}

void SummaryCsvWriter::WriteRow(const Life& life) {
  const TrackUpdate& track = life.latest;
  const auto number = [this](double value, int decimals) {
    out_.Put(',');
    if (std::isfinite(value)) out_.PutNumber(value, decimals);
  };
  const auto text = [this](std::string_view cell) {
    out_.Put(',');
    out_.PutCsvText(cell);
  };
  out_.PutCount(track.track_id);
  number(life.start_time_s, kEveryDigit);
  number(life.end_time_s, kEveryDigit);
  number(life.end_time_s - life.start_time_s, 3);
  text(track.mode_a ? ModeAText(*track.mode_a) : "");
  text(track.mode_s ? ModeSText(*track.mode_s) : "");
  text(track.callsign);
  text(track.mmsi ? std::to_string(*track.mmsi) : "");
  text(track.name);
  text(ClassName(track));
  text(std::to_string(life.plots));
  text(std::to_string(life.hits));
  const auto hits = static_cast<double>(life.hits);
  number(hits / (hits + life.misses), 3);
  number(life.path_m + life.past_mark_m, kMetreDecimals);
  number(life.min_speed_mps, kMetreDecimals);
  number(life.speed_sum_mps / hits, kMetreDecimals);
  number(life.max_speed_mps, kMetreDecimals);
  text(track.status == TrackStatus::kDeleted ? Name(track.deletion_reason)
       : track.status == TrackStatus::kLost  ? "lost"
                                             : "open");
  text(track.merged_into ? std::to_string(*track.merged_into) : "");
  out_.Put('\n');
}

}  // namespace radartrack
