#include <google/protobuf/io/coded_stream.h>
#include <google/protobuf/wire_format_lite.h>

#include <array>

#include "radartrack/proto/conversion.h"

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

// Gives `visit` each field's number, all its bytes, and its content if it has a length.
void ForEachWireField(std::string_view message, const auto& visit) {
  using Wire = google::protobuf::internal::WireFormatLite;
  google::protobuf::io::CodedInputStream stream(
      reinterpret_cast<const std::uint8_t*>(message.data()), static_cast<int>(message.size()));
  for (int start = 0; const std::uint32_t tag = stream.ReadTag();
       start = stream.CurrentPosition()) {
    int size = 0;
    const bool whole = Wire::GetTagWireType(tag) == Wire::WIRETYPE_LENGTH_DELIMITED
                           ? stream.ReadVarintSizeAsInt(&size) && stream.Skip(size)
                           : Wire::SkipField(&stream, tag);
    if (!whole) return;
    const std::string_view field = message.substr(start, stream.CurrentPosition() - start);
    visit(Wire::GetTagFieldNumber(tag), field, field.substr(field.size() - size));
  }
}

}  // namespace

// The fields are copied as bytes, which spares parsing and writing them.
void AppendInBrief(std::string_view response, std::string& bytes) {
  constexpr std::uint64_t kBrief = BriefFields();
  std::string brief;
  ForEachWireField(response, [&](int number, std::string_view field, std::string_view update) {
    if (number != v1::SubscribeResponse::kUpdatesFieldNumber) {
      bytes += field;
      return;
    }
    brief.clear();
    ForEachWireField(update, [&](int inner, std::string_view value, std::string_view /*content*/) {
      if (inner < 64 && (kBrief >> inner & 1) != 0) brief += value;
    });
    std::array<std::uint8_t, 6> head{static_cast<std::uint8_t>(field[0])};
    bytes.append(head.data(), google::protobuf::io::CodedOutputStream::WriteVarint32ToArray(
                                  brief.size(), &head[1])) += brief;
  });
}

}  // namespace radartrack
