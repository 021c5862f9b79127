#include "radartrack/core/formats/asterix/cat021_edition.h"

#include <algorithm>
#include <cmath>

#include "radartrack/core/formats/asterix/block.h"
#include "radartrack/core/formats/asterix/position.h"

namespace radartrack::asterix {
namespace {

// Under a wrong layout the items lie elsewhere, so these tests meet arbitrary bytes.
bool MakesSenseAsCat021(const Record& record) {
  const auto* descriptor = record[Field::kDescriptor];
  if (descriptor == nullptr || record[Field::kAddress] == nullptr) return false;
  if (TimeOfDayOf(record).value_or(0) > kSecondsPerDay + 1) return false;
  const GeodeticPosition position = GeodeticOf(record).value_or(GeodeticPosition());
  if (std::abs(position.latitude_deg) > 90 || std::abs(position.longitude_deg) > 180) return false;
  return record.profile == &kCat021 || record[Field::kTimeOfDay] != nullptr;
}

bool FitsCat021(const Profile& profile, Bytes block) {
  RecordCursor cursor(profile, block);
  for (Record record; cursor.Next(record);) {
    if (!MakesSenseAsCat021(record)) return false;
  }
  return !cursor.damaged();
}

}  // namespace

const Profile& ProfileOf(Cat021Edition edition) {
  if (edition == Cat021Edition::k2) return kCat021;
  return edition == Cat021Edition::k023 ? kCat021Edition023 : kCat021Edition026;
}

const Profile* FitCat021(Bytes block, const Profile& likeliest) {
  if (FitsCat021(likeliest, block)) return &likeliest;
  // 0.26 comes before 0.23, under which its two further bytes could pass for padding.
  for (const Profile* profile : {&kCat021, &kCat021Edition026, &kCat021Edition023}) {
    if (profile != &likeliest && FitsCat021(*profile, block)) return profile;
  }
  return nullptr;
}

const Profile* Cat021Editions::Choose(Bytes block) {
  constexpr int kMostConfidence = 4;
  Station& station = stations_[FirstSource(block).value_or(0)];
  const Profile* const fit = FitCat021(block, *station.profile);
  if (fit == station.profile) {
    station.confidence = std::min(station.confidence + 1, kMostConfidence);
    return fit;
  }
  if (fit == nullptr) return nullptr;
  // The early layouts differ by two bytes, so damage can turn one into the other. It takes a run of
  // such blocks to show that the station has changed.
  if (fit != &kCat021 && station.profile != &kCat021 && station.confidence > 1) {
    --station.confidence;
    return nullptr;
  }
  station = {fit, 1};
  return fit;
}

}  // namespace radartrack::asterix
