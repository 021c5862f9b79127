// A scene's settings and status are converted too seldom for the cost of reflection to matter, so
// each member goes to the field of its own name.

#include <boost/preprocessor/seq/for_each.hpp>
#include <boost/preprocessor/stringize.hpp>
#include <boost/preprocessor/variadic/to_seq.hpp>
#include <stdexcept>
#include <string>

#include "radartrack/core/formats/text/utf8.h"
#include "radartrack/core/tracking/tables/settings_table.h"
#include "radartrack/proto/conversion.h"
#include "radartrack/proto/fields.h"

namespace radartrack {
namespace {

using google::protobuf::FieldDescriptor;
using google::protobuf::Message;

// Calls `visit(name, member)` with each member of a record. Those of settings are in their table.
void ForEachMember(auto& settings, auto visit) {
  ForEachSetting(settings, [&](std::string_view key, auto& value, const auto&... /*rule*/) {
    visit(MemberName(key), value);
  });
}

#define RADARTRACK_VISIT(unused, record, member) visit(BOOST_PP_STRINGIZE(member), (record).member);
#define RADARTRACK_MEMBERS(Type, ...)                                                      \
  void ForEachMember(MaybeConst<Type> auto& record, auto visit) {                          \
    BOOST_PP_SEQ_FOR_EACH(RADARTRACK_VISIT, record, BOOST_PP_VARIADIC_TO_SEQ(__VA_ARGS__)) \
  }                                                                                        \
  static_assert(true)

// One of a FateCounts, as an entry of a protobuf map.
struct FateCount {
  std::string key;
  std::uint64_t value = 0;
};

RADARTRACK_MEMBERS(FateCount, key, value);
RADARTRACK_MEMBERS(Vector2, x, y);
RADARTRACK_MEMBERS(Vector3, x, y, z);
RADARTRACK_MEMBERS(GeodeticPoint, latitude_deg, longitude_deg, height_m);
RADARTRACK_MEMBERS(Sector, from_deg, to_deg);
RADARTRACK_MEMBERS(SceneConfig, tracker, origin, sensors, no_start_zones, start_zones, zones, lines,
                   approach);
RADARTRACK_MEMBERS(BiasEstimate, value, sigma);
RADARTRACK_MEMBERS(SceneCounters, plots_accepted, plots_rejected, plots_late, tracks_tentative,
                   tracks_confirmed, tracks_coasting, tracks_lost, tracks_total, clock_jumps,
                   plots_degraded, mean_normalised_innovation_squared, plots_by_fate,
                   tracks_withheld, tracks_merged);
RADARTRACK_MEMBERS(SensorStatus, config, frame, state, plots, last_time_s, lag_s, clock_offset_s,
                   plots_late, plots_dropped, plots_suppressed, range_bias_m, azimuth_bias_deg,
                   time_bias_s, own_velocity_mps, receiver, motion);
RADARTRACK_MEMBERS(ZoneStatus, name, occupancy, entries);
RADARTRACK_MEMBERS(LineStatus, name, left_to_right, right_to_left);
RADARTRACK_MEMBERS(SceneStatus, time_s, options, origin, counters, sensors, wait_s, zones, lines,
                   approaches, event_sequence, plots_queued);
RADARTRACK_MEMBERS(SceneEvent, sequence, time_s, kind, name, track_id, other_track_id, reason,
                   direction, position_m, latitude_deg, longitude_deg, duration_s, distance_m,
                   closest_time_s);

void WriteRecord(const auto& record, Message& message);
void ReadRecord(const Message& message, auto& record);

template <typename Value>
void WriteField(const Value& value, const FieldDescriptor* field, Message& message) {
  const auto& access = *message.GetReflection();
  if constexpr (requires { value.has_value(); }) {
    if (value) WriteField(*value, field, message);
  } else if constexpr (std::same_as<Value, double>) {
    access.SetDouble(&message, field, value);
  } else if constexpr (std::same_as<Value, bool>) {
    access.SetBool(&message, field, value);
  } else if constexpr (std::same_as<Value, std::uint32_t>) {
    access.SetUInt32(&message, field, value);
  } else if constexpr (std::same_as<Value, std::uint64_t>) {
    access.SetUInt64(&message, field, value);
  } else if constexpr (std::same_as<Value, std::string>) {
    access.SetString(&message, field, ValidUtf8(value));
  } else if constexpr (std::is_enum_v<Value>) {
    access.SetEnumValue(&message, field, EnumToProto<int>(value));
  } else if constexpr (std::same_as<Value, FateCounts>) {
    for (std::size_t i = 0; i < kFateNames.size(); ++i) {
      const FateCount count{std::string(kFateNames[i]), value.counts[i]};
      if (count.value > 0) WriteRecord(count, *access.AddMessage(&message, field));
    }
  } else if constexpr (std::same_as<Value, std::vector<Motion>>) {
    for (const Motion kind : value) access.AddEnumValue(&message, field, EnumToProto<int>(kind));
  } else if constexpr (std::ranges::range<Value>) {
    for (const auto& element : value) WriteRecord(element, *access.AddMessage(&message, field));
  } else {
    WriteRecord(value, *access.MutableMessage(&message, field));
  }
}

template <typename Enum>
void ReadEnumerator(int number, const FieldDescriptor* field, Enum& value) {
  const auto known = EnumFromProto<Enum>(number, field->enum_type()->value_count() - 1);
  // A setting must be understood, but a later release may report a state that this one lacks.
  if (!known && !std::same_as<Enum, SensorState> && !std::same_as<Enum, EventReason>) {
    const std::string table = std::same_as<Enum, Axes> ? "sensor."
                              : field->is_repeated()   ? ""
                                                       : "tracker.";
    throw std::invalid_argument(table + field->name() + " is " + std::to_string(number) +
                                ", which this release does not know");
  }
  value = known.value_or(value);
}

template <typename Value>
void ReadField(const Message& message, const FieldDescriptor* field, Value& value) {
  const auto& access = *message.GetReflection();
  if constexpr (requires { value.has_value(); }) {
    ReadField(message, field, value.emplace());
  } else if constexpr (std::same_as<Value, double>) {
    value = access.GetDouble(message, field);
  } else if constexpr (std::same_as<Value, bool>) {
    value = access.GetBool(message, field);
  } else if constexpr (std::same_as<Value, std::uint32_t>) {
    value = access.GetUInt32(message, field);
  } else if constexpr (std::same_as<Value, std::uint64_t>) {
    value = access.GetUInt64(message, field);
  } else if constexpr (std::same_as<Value, std::string>) {
    value = access.GetString(message, field);
  } else if constexpr (std::is_enum_v<Value>) {
    ReadEnumerator(access.GetEnumValue(message, field), field, value);
  } else if constexpr (std::same_as<Value, std::vector<Motion>>) {
    for (int i = 0; i < access.FieldSize(message, field); ++i) {
      ReadEnumerator(access.GetRepeatedEnumValue(message, field, i), field, value.emplace_back());
    }
  } else if constexpr (std::same_as<Value, FateCounts>) {
    std::vector<FateCount> counts;
    ReadField(message, field, counts);
    for (const auto& [name, count] : counts) {
      const auto* known = std::ranges::find(kFateNames, name);
      if (known != kFateNames.end()) value.counts[known - kFateNames.begin()] = count;
    }
  } else if constexpr (std::ranges::range<Value>) {
    for (int i = 0; i < access.FieldSize(message, field); ++i)
      ReadRecord(access.GetRepeatedMessage(message, field, i), value.emplace_back());
  } else {
    ReadRecord(access.GetMessage(message, field), value);
  }
}

void WriteRecord(const auto& record, Message& message) {
  message.Clear();
  ForEachMember(record, [&](std::string_view name, const auto& value) {
    WriteField(value, message.GetDescriptor()->FindFieldByName(std::string(name)), message);
  });
}

// A member whose field is absent keeps its default.
void ReadRecord(const Message& message, auto& record) {
  ForEachMember(record, [&](std::string_view name, auto& value) {
    const auto* field = message.GetDescriptor()->FindFieldByName(std::string(name));
    // An enumeration's zero stands for absence. Any other plain field is always there.
    const bool always =
        field->is_repeated() || (!field->has_presence() && field->enum_type() == nullptr);
    if (always || message.GetReflection()->HasField(message, field))
      ReadField(message, field, value);
  });
}

template <typename Record>
Record RecordOf(const Message& message) {
  Record record;
  ReadRecord(message, record);
  return record;
}

}  // namespace

void ToProto(const SceneConfig& config, v1::SceneConfig& message) { WriteRecord(config, message); }
SceneConfig FromProto(const v1::SceneConfig& message) { return RecordOf<SceneConfig>(message); }
void ToProto(const SceneStatus& status, v1::SceneStatus& message) { WriteRecord(status, message); }
SceneStatus FromProto(const v1::SceneStatus& message) { return RecordOf<SceneStatus>(message); }
void ToProto(const SceneEvent& event, v1::SceneEvent& message) { WriteRecord(event, message); }

std::optional<SceneEvent> FromProto(const v1::SceneEvent& message) {
  const bool known = EnumFromProto<EventKind>(message.kind(), v1::EventKind_MAX).has_value();
  return known ? std::optional(RecordOf<SceneEvent>(message)) : std::nullopt;
}

}  // namespace radartrack
