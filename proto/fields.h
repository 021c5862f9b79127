#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>

#include "radartrack/core/geometry/coordinates.h"
#include "radartrack/core/tracking/plot.h"
#include "radartrack/v1/geometry.pb.h"
#include "radartrack/v1/input.pb.h"

// What the conversions of several messages share.
namespace radartrack {

template <typename Value>
std::optional<Value> ValueIf(bool present, Value value) {
  return present ? std::optional(value) : std::nullopt;
}

// A message's enumerators are the core's in the same order, after UNSPECIFIED.
template <typename Message, typename Core>
Message EnumToProto(Core value) {
  return static_cast<Message>(static_cast<int>(value) + 1);
}

template <typename Core>
std::optional<Core> EnumFromProto(int value, int highest) {
  if (value < 1 || value > highest) return std::nullopt;
  return static_cast<Core>(value - 1);
}

// Saturates, so that a code that is too large stays too large.
inline std::uint16_t ModeAFromProto(std::uint32_t code) {
  return std::min<std::uint32_t>(code, std::numeric_limits<std::uint16_t>::max());
}

inline void ToProto(const Vector3& vector, v1::Vector3& message) {
  message.set_x(vector.x);
  message.set_y(vector.y);
  message.set_z(vector.z);
}

inline Vector3 FromProto(const v1::Vector3& message) {
  return {message.x(), message.y(), message.z()};
}

inline void ToProto(const Vector2& vector, v1::Vector2& message) {
  message.set_x(vector.x);
  message.set_y(vector.y);
}

inline Vector2 FromProto(const v1::Vector2& message) { return {message.x(), message.y()}; }

inline void ToProto(const GeodeticPoint& point, v1::GeodeticPoint& message) {
  message.set_latitude_deg(point.latitude_deg);
  message.set_longitude_deg(point.longitude_deg);
  message.set_height_m(point.height_m);
}

inline GeodeticPoint FromProto(const v1::GeodeticPoint& message) {
  return {message.latitude_deg(), message.longitude_deg(), message.height_m()};
}

inline PlotSource FromProto(v1::PlotSource source) {
  return v1::PlotSource_IsValid(source) ? static_cast<PlotSource>(source) : PlotSource::kUnknown;
}

inline TargetFlags FromProto(const v1::TargetFlags& message) {
  return {message.test(), message.simulated(), message.reflection(), message.spi()};
}

Plot FromProto(const v1::Plot& message);
// Reads a serialised v1::Plot into a new `plot`, or returns false.
bool ParsePlot(std::string_view bytes, v1::Plot& scratch, Plot& plot);
// The events of `batch` in their places among so many plots, each of which `fill` is given new.
std::vector<Input> AmongEvents(const v1::PlotBatch& batch, int plots,
                               const std::function<void(int index, Plot& plot)>& fill);

}  // namespace radartrack
