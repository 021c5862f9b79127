#include "radartrack/core/formats/asterix/cat062_encoder.h"

#include <cmath>

#include "radartrack/core/formats/asterix/block.h"
#include "radartrack/core/formats/asterix/profile.h"
#include "radartrack/core/formats/asterix/record_builder.h"

namespace radartrack::asterix {
namespace {

// Each item's Field Reference Number.
enum Cat062Item : std::uint8_t {
  k010Source = 1,
  k070Time = 4,
  k105Geodetic = 5,
  k100Position = 6,
  k185Velocity = 7,
  k210Acceleration = 8,
  k060ModeA = 9,
  k245Identification = 10,
  k380AircraftData = 11,
  k040TrackNumber = 12,
  k080Status = 13,
  k136FlightLevel = 17,
  k135Altitude = 19,
  k220ClimbRate = 20,
  k500Accuracy = 27,
};

struct Listing {
  std::uint16_t number = 0;
  bool first = false;
  bool last = false;
};

void AddMotion(const TrackUpdate& update, RecordBuilder& record) {
  constexpr double kUnitDeg = 180.0 / (1 << 25);
  if (update.geodetic) {
    record.Item(k105Geodetic).PutSigned(update.geodetic->latitude_deg / kUnitDeg, 4);
    record.PutSigned(update.geodetic->longitude_deg / kUnitDeg, 4);
  }
  const auto put = [&](Cat062Item item, const Vector3& value, double unit, int bytes) {
    record.Item(item).PutSigned(value.x / unit, bytes).PutSigned(value.y / unit, bytes);
  };
  put(k100Position, update.position_m, 0.5, 3);
  put(k185Velocity, update.velocity_mps, 0.25, 2);
  put(k210Acceleration, update.acceleration_mps2, 0.25, 1);
}

void AddIdentity(const TrackUpdate& update, RecordBuilder& record) {
  const bool named = !update.callsign.empty();
  if (update.mode_a) record.Item(k060ModeA).Put(*update.mode_a & 07777, 2);
  // Displays read the callsign from one item or the other.
  if (named) record.Item(k245Identification).Put(0, 1).PutCallsign(update.callsign);
  if (update.mode_s || named) {
    record.Item(k380AircraftData).Put((update.mode_s ? 0x80 : 0) | (named ? 0x40 : 0), 1);
    if (update.mode_s) record.Put(*update.mode_s, 3);
    if (named) record.PutCallsign(update.callsign);
  }
}

void AddStatus(const TrackUpdate& update, const Listing& listing, RecordBuilder& record) {
  constexpr int kMore = 0x01;
  constexpr int kTentative = 0x02;
  constexpr int kEnds = 0x40, kBegins = 0x20;
  constexpr int kCoasting = 0x80, kNoSecondary = 0x20, kNoModeS = 0x10, kNoAdsB = 0x08;

  record.Item(k040TrackNumber).Put(listing.number, 2);
  record.Item(k080Status).Put((update.ever_confirmed ? 0 : kTentative) | kMore, 1);
  record.Put((listing.last ? kEnds : 0) | (listing.first ? kBegins : 0) | kMore, 1).Put(kMore, 1);
  const bool coasting = update.status == TrackStatus::kCoasting || listing.last;
  record.Put((coasting ? kCoasting : 0) | (update.mode_a ? 0 : kNoSecondary) |
                 (update.mode_s ? 0 : kNoModeS) | kNoAdsB,
             1);
}

void AddHeight(const TrackUpdate& update, RecordBuilder& record) {
  constexpr double kClimbUnitMps = 6.25 * kMetresPerFoot / 60;
  const double altitude = update.position_m.z / kAltitudeUnitM;
  record.Item(k136FlightLevel).PutSigned(altitude, 2);
  record.Item(k135Altitude).Put(SignedCounts(altitude, 15), 2);
  record.Item(k220ClimbRate).PutSigned(update.velocity_mps.z / kClimbUnitMps, 2);
}

std::string SystemTrackRecord(const TrackUpdate& update, std::uint16_t source,
                              const Listing& listing) {
  RecordBuilder record;
  record.Item(k010Source).Put(source, 2).Item(k070Time).PutTime(update.time_s, 3);
  AddMotion(update, record);
  AddIdentity(update, record);
  AddStatus(update, listing, record);
  if (update.has_height) AddHeight(update, record);
  record.Item(k500Accuracy).Put(0x80, 1);
  for (const int axis : {StateCovariance::kX, StateCovariance::kY}) {
    record.PutUnsigned(std::sqrt(update.covariance(axis, axis)) / 0.5, 2);
  }
  return record.Finish();
}

}  // namespace

Cat062Encoder::Output Cat062Encoder::Encode(std::span<const TrackUpdate> updates) {
  constexpr std::uint8_t kCategory = 62;
  Output output;
  std::string records;
  for (const TrackUpdate& update : updates) {
    const std::optional<std::string> record = EncodeOne(update, output);
    if (!record) continue;
    if (kBlockHeaderBytes + records.size() + record->size() > kMaxDatagramBytes) {
      output.blocks.push_back(MakeBlock(kCategory, records));
      records.clear();
    }
    records += *record;
    ++output.records;
  }
  if (!records.empty()) output.blocks.push_back(MakeBlock(kCategory, records));
  return output;
}

std::optional<std::string> Cat062Encoder::EncodeOne(const TrackUpdate& update, Output& output) {
  if (!frame_ || update.frame.empty()) frame_ = update.frame;
  const bool in_frame = update.frame == frame_;
  const bool ended = update.status == TrackStatus::kLost || update.status == TrackStatus::kDeleted;

  if (const auto listed = numbers_.find(update.track_id); listed != numbers_.end()) {
    const Listing listing{.number = listed->second, .last = ended || !in_frame};
    if (listing.last) {
      numbers_in_use_[listing.number] = false;
      numbers_.erase(listed);
    }
    return SystemTrackRecord(update, source_, listing);
  }
  if (ended) return std::nullopt;
  if (!in_frame || numbers_.size() == numbers_in_use_.size()) {
    ++(in_frame ? output.without_number : output.in_other_frames);
    return std::nullopt;
  }
  auto number = static_cast<std::uint16_t>(update.track_id);
  while (numbers_in_use_[number]) ++number;
  numbers_in_use_[number] = true;
  numbers_[update.track_id] = number;
  return SystemTrackRecord(update, source_, {.number = number, .first = true});
}

}  // namespace radartrack::asterix
