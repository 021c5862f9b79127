#pragma once

#include <google/protobuf/io/coded_stream.h>
#include <google/protobuf/wire_format_lite.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "radartrack/proto/conversion.h"

namespace radartrack {

// Writes protobuf fields to memory that is known to have room. As in proto3, a zero or empty value
// is left out, unless it is optional.
class WireWriter {
 public:
  explicit WireWriter(char* start) : next_(reinterpret_cast<std::uint8_t*>(start)) {}

  char* end() const { return reinterpret_cast<char*>(next_); }

  void Double(int field, double value) {
    if (std::bit_cast<std::uint64_t>(value) != 0) {
      next_ = Wire::WriteDoubleToArray(field, value, next_);
    }
  }

  void Double(int field, std::optional<double> value) {
    if (value) next_ = Wire::WriteDoubleToArray(field, *value, next_);
  }

  // Also for a bool or an enumerator.
  template <typename Value>
  void Unsigned(int field, Value value) {
    if (value != Value()) Unsigned(field, std::optional(value));
  }

  template <typename Value>
  void Unsigned(int field, std::optional<Value> value) {
    if (value) next_ = Wire::WriteUInt64ToArray(field, static_cast<std::uint64_t>(*value), next_);
  }

  void Text(int field, const std::string& text) {
    if (text.empty()) return;
    next_ = Wire::WriteTagToArray(field, Wire::WIRETYPE_LENGTH_DELIMITED, next_);
    next_ = std::ranges::copy(text, Stream::WriteVarint32ToArray(text.size(), next_)).out;
  }

  // Whole fields that are written already.
  void Raw(std::string_view fields) {
    std::memcpy(next_, fields.data(), fields.size());
    next_ += fields.size();
  }

  void Doubles(int field, std::span<const double> values) {
    next_ = Wire::WriteTagToArray(field, Wire::WIRETYPE_LENGTH_DELIMITED, next_);
    next_ = Stream::WriteVarint32ToArray(values.size_bytes(), next_);
    for (const double value : values) next_ = Wire::WriteDoubleNoTagToArray(value, next_);
  }

  // The message that `Write(value, writer)` writes. Its size comes first but is known last, so it
  // is moved if the size needs other than `usual_size_bytes`: one up to 127, and then two.
  template <typename Value>
  void Message(int field, const Value& value, std::size_t usual_size_bytes = 1) {
    std::uint8_t* head = Wire::WriteTagToArray(field, Wire::WIRETYPE_LENGTH_DELIMITED, next_);
    std::uint8_t* const body = next_ = head + usual_size_bytes;
    Write(value, *this);
    const auto size = static_cast<std::uint32_t>(next_ - body);
    const std::size_t size_bytes = size < 0x80 ? 1 : Stream::VarintSize32(size);
    if (size_bytes != usual_size_bytes) std::memmove(head + size_bytes, body, size);
    next_ = Stream::WriteVarint32ToArray(size, head) + size;
  }

 private:
  using Stream = google::protobuf::io::CodedOutputStream;
  using Wire = google::protobuf::internal::WireFormatLite;

  std::uint8_t* next_;
};

}  // namespace radartrack
