#include "radartrack/core/formats/asterix/encoding/cat062_record.h"

#include <cmath>

#include "radartrack/core/formats/asterix/encoding/record_builder.h"
#include "radartrack/core/formats/asterix/profile.h"

namespace radartrack::asterix {
namespace {

// Each item's Field Reference Number.
enum Cat062Item : std::uint8_t {
  k010Source = 1,
  k015Service = 3,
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
  k290UpdateAges = 14,
  k200Movement = 15,
  k295DataAges = 16,
  k136FlightLevel = 17,
  k130GeometricAltitude = 18,
  k135Altitude = 19,
  k220ClimbRate = 20,
  k500Accuracy = 27,
  k340Measurement = 28,
};

// The y axis of a velocity or an acceleration is north at the target, and not at the origin.
Vector3 TowardsTrueNorth(const TrackUpdate& update, const Vector3& vector) {
  if (!update.geodetic || update.geodetic->speed_mps == 0) return vector;
  const double turn_rad = update.geodetic->course_deg * kRadiansPerDegree -
                          std::atan2(update.velocity_mps.x, update.velocity_mps.y);
  const double sine = std::sin(turn_rad), cosine = std::cos(turn_rad);
  return {vector.x * cosine + vector.y * sine, vector.y * cosine - vector.x * sine};
}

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
  put(k185Velocity, TowardsTrueNorth(update, update.velocity_mps), 0.25, 2);
  put(k210Acceleration, TowardsTrueNorth(update, update.acceleration_mps2), 0.25, 1);
}

void AddIdentity(const TrackUpdate& update, bool item_245, RecordBuilder& record) {
  const bool named = !update.callsign.empty();
  if (update.mode_a) record.Item(k060ModeA).Put(*update.mode_a & 07777, 2);
  if (named && item_245) record.Item(k245Identification).Put(0, 1).PutCallsign(update.callsign);
  if (update.mode_s || named) {
    record.Item(k380AircraftData).Put((update.mode_s ? 0x80 : 0) | (named ? 0x40 : 0), 1);
    if (update.mode_s) record.Put(*update.mode_s, 3);
    if (named) record.PutCallsign(update.callsign);
  }
}

// With no transponder to report it, a height was measured by the radar.
bool HasGeometricHeight(const TrackHistory& track) {
  const TrackUpdate& update = track.latest;
  return update.has_height && !track.level_s && !update.mode_a && !update.mode_s;
}

void AddStatus(const TrackHistory& track, const Listing& listing, RecordBuilder& record) {
  constexpr int kMore = 0x01;
  constexpr int kHeightOf3dRadar = 0x20 | 2 << 2;  // MRH and SRC.
  const TrackUpdate& update = track.latest;
  const auto stale = [&](std::optional<double> time_s) { return track.IsFresh(time_s) ? 0 : 1; };
  const bool coasting = update.status == TrackStatus::kCoasting || listing.last;

  record.Item(k040TrackNumber).Put(listing.number, 2).Item(k080Status);
  // MON, SPI and CNF.
  record.Put(stale(track.other_sensor_s) << 7 | track.spi << 6 | !update.ever_confirmed << 1 |
                 (HasGeometricHeight(track) ? kHeightOf3dRadar : 0) | kMore,
             1);
  // SIM, TSE and TSB.
  record.Put(update.flags.simulated << 7 | listing.last << 6 | listing.first << 5 | kMore, 1);
  record.Put(kMore, 1);
  // CST, PSR, SSR, MDS and ADS; then PFT, for a track that may be false.
  record.PutExtended({coasting << 7 | stale(track.primary_s) << 6 | stale(track.secondary_s) << 5 |
                          stale(track.mode_s_s) << 4 | stale(track.ads_b_s) << 3,
                      update.flags.reflection << 2});
}

// What has never been received has no age.
void PutAges(const TrackHistory& track, std::initializer_list<std::optional<double>> times_s,
             RecordBuilder& record) {
  constexpr double kAgeUnitS = 0.25;
  for (const std::optional<double>& time_s : times_s) {
    if (time_s) record.PutUnsigned((track.latest.time_s - *time_s) / kAgeUnitS, 1);
  }
}

void AddUpdateAges(const TrackHistory& track, RecordBuilder& record) {
  record.Item(k290UpdateAges)
      .PutExtended({0x80 | track.primary_s.has_value() << 6 | track.secondary_s.has_value() << 5 |
                        track.mode_s_s.has_value() << 4 | track.ads_b_s.has_value() << 2,
                    track.multilateration_s.has_value() << 5});
  PutAges(track,
          {track.first_s, track.primary_s, track.secondary_s, track.mode_s_s, track.ads_b_s,
           track.multilateration_s},
          record);
}

void AddDataAges(const TrackHistory& track, RecordBuilder& record) {
  std::optional<double> mode_a_s;
  if (track.latest.mode_a) mode_a_s = track.transponder_s;
  if (!track.level_s && !mode_a_s) return;
  record.Item(k295DataAges).Put(track.level_s.has_value() << 7 | mode_a_s.has_value() << 4, 1);
  PutAges(track, {track.level_s, mode_a_s}, record);
}

// Each of the three trends is steady, rising (or to the right), falling, or undetermined.
void AddMovement(const TrackUpdate& update, RecordBuilder& record) {
  constexpr int kUndetermined = 3;
  constexpr double kLeastSpeedMps = 1;
  constexpr double kLeastTurnRadPerS = 0.75 * kRadiansPerDegree;  // A quarter of a standard turn.
  constexpr double kLeastAccelerationMps2 = 0.5;                  // About a knot a second.
  constexpr double kLeastClimbMps = 300 * kMetresPerFoot / 60;
  const auto trend = [](double rate, double least) {
    return rate > least ? 1 : rate < -least ? 2 : 0;
  };

  const Vector3 &v = update.velocity_mps, &a = update.acceleration_mps2;
  const double speed_mps = std::hypot(v.x, v.y);
  int turn = kUndetermined, pace = kUndetermined;
  if (speed_mps >= kLeastSpeedMps && update.status == TrackStatus::kConfirmed) {
    turn = trend((a.x * v.y - a.y * v.x) / (speed_mps * speed_mps), kLeastTurnRadPerS);
    pace = trend((a.x * v.x + a.y * v.y) / speed_mps, kLeastAccelerationMps2);
  }
  const int climb = update.has_height ? trend(v.z, kLeastClimbMps) : kUndetermined;
  record.Item(k200Movement).Put(turn << 6 | pace << 4 | climb << 2, 1);
}

void AddHeight(const TrackHistory& track, RecordBuilder& record) {
  constexpr double kFineUnitM = 6.25 * kMetresPerFoot;
  const TrackUpdate& update = track.latest;
  if (track.level_s) record.Item(k136FlightLevel).PutSigned(track.level_m / kAltitudeUnitM, 2);
  if (!update.has_height) return;
  if (HasGeometricHeight(track)) {
    record.Item(k130GeometricAltitude).PutSigned(update.position_m.z / kFineUnitM, 2);
  }
  // Many displays show only this one, so it is sent whatever measured the height.
  record.Item(k135Altitude).Put(SignedCounts(update.position_m.z / kAltitudeUnitM, 15), 2);
  record.Item(k220ClimbRate).PutSigned(update.velocity_mps.z / (kFineUnitM / 60), 2);
}

// The status item has no flag for a test target. The type of the last plot does.
void AddTestFlag(const TrackHistory& track, RecordBuilder& record) {
  constexpr int kTypeOnly = 0x04, kTest = 0x04;
  if (!track.latest.flags.test) return;
  using enum PlotSource;
  const int type = track.source == kPrimary         ? 1
                   : track.source == kCombined      ? 3
                   : track.source == kModeSCombined ? 7
                   : track.latest.mode_s            ? 5
                                                    : 2;
  record.Item(k340Measurement).Put(kTypeOnly, 1);
  record.Put(type << 5 | track.latest.flags.simulated << 4 | kTest, 1);
}

}  // namespace

std::string SystemTrackRecord(const TrackHistory& track, const Listing& listing,
                              std::uint16_t source, const Cat062Options& options) {
  const TrackUpdate& update = track.latest;
  RecordBuilder record;
  record.Item(k010Source).Put(source, 2).Item(k015Service).Put(options.service, 1);
  record.Item(k070Time).PutTime(update.time_s, 3);
  AddMotion(update, record);
  AddIdentity(update, options.item_245, record);
  AddStatus(track, listing, record);
  AddUpdateAges(track, record);
  AddMovement(update, record);
  AddDataAges(track, record);
  AddHeight(track, record);
  record.Item(k500Accuracy).Put(0x80, 1);
  for (const int axis : {StateCovariance::kX, StateCovariance::kY}) {
    record.PutUnsigned(std::sqrt(update.covariance(axis, axis)) / 0.5, 2);
  }
  AddTestFlag(track, record);
  return record.Finish();
}

}  // namespace radartrack::asterix
