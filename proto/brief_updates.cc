#include <google/protobuf/parse_context.h>
#include <google/protobuf/wire_format_lite.h>

#include <memory>

#include "radartrack/proto/conversion.h"
#include "radartrack/proto/wire_writer.h"

namespace radartrack {
namespace {

constexpr std::uint64_t BriefFields() {
  using Fields = v1::TrackUpdate;
  std::uint64_t bits = 0;
  for (const int number :
       {Fields::kSequenceFieldNumber, Fields::kTimeSFieldNumber, Fields::kTrackIdFieldNumber,
        Fields::kStatusFieldNumber, Fields::kEverConfirmedFieldNumber,
        Fields::kPositionMFieldNumber, Fields::kVelocityMpsFieldNumber,
        Fields::kHasHeightFieldNumber, Fields::kGeodeticFieldNumber, Fields::kFrameFieldNumber,
        Fields::kModeAFieldNumber, Fields::kModeSFieldNumber, Fields::kCallsignFieldNumber,
        Fields::kDeletionReasonFieldNumber, Fields::kMergedIntoFieldNumber,
        Fields::kMmsiFieldNumber, Fields::kNameFieldNumber, Fields::kLabelsFieldNumber}) {
    bits |= std::uint64_t{1} << number;
  }
  return bits;
}

struct WireField {
  std::uint32_t number = 0;
  const char* content = nullptr;  // After its tag, and its length if it has one.
  const char* end = nullptr;
};

// The field that starts there, in a message that is known to be sound.
inline WireField FieldAt(const char* start) {
  namespace wire = google::protobuf::internal;
  std::uint32_t tag = 0;
  const char* next = wire::ReadTag(start, &tag);
  switch (wire::WireFormatLite::GetTagWireType(tag)) {
    case wire::WireFormatLite::WIRETYPE_FIXED64:
      return {tag >> 3, next, next + sizeof(double)};
    case wire::WireFormatLite::WIRETYPE_FIXED32:
      return {tag >> 3, next, next + sizeof(float)};
    case wire::WireFormatLite::WIRETYPE_LENGTH_DELIMITED: {
      const std::uint32_t size = wire::ReadSize(&next);
      return {tag >> 3, next, next + size};
    }
    default:
      std::uint64_t value = 0;
      return {tag >> 3, next, wire::VarintParse(next, &value)};
  }
}

// The brief fields of an update are copied as bytes, which spares parsing and writing them.
void Write(const WireField& update, WireWriter& writer) {
  constexpr std::uint64_t kBrief = BriefFields();
  const char* run = update.content;  // Of brief fields, which are still to be copied.
  for (const char* next = run; next < update.end;) {
    const WireField field = FieldAt(next);
    if (field.number >= 64 || (kBrief >> field.number & 1) == 0) {
      if (run < next) writer.Raw({run, next});
      run = field.end;
    }
    next = field.end;
  }
  writer.Raw({run, update.end});
}

}  // namespace

void AppendInBrief(std::string_view response, std::string& bytes) {
  const auto brief = std::make_unique_for_overwrite<char[]>(response.size());
  WireWriter writer(brief.get());
  for (const char* next = response.data(); next < response.data() + response.size();) {
    const WireField field = FieldAt(next);
    if (field.number == v1::SubscribeResponse::kUpdatesFieldNumber) {
      writer.Message(v1::SubscribeResponse::kUpdatesFieldNumber, field);
    } else {
      writer.Raw({next, field.end});
    }
    next = field.end;
  }
  bytes.append(brief.get(), writer.end());
}

}  // namespace radartrack
