#include "radartrack/core/formats/asterix/encoding/record_builder.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "radartrack/core/formats/asterix/block.h"
#include "radartrack/core/formats/asterix/profile.h"

namespace radartrack::asterix {
namespace {

std::int64_t RoundWithin(double counts, double least, double most) {
  return std::isnan(counts) ? 0 : std::llround(std::clamp(counts, least, most));
}

}  // namespace

RecordBuilder& RecordBuilder::Item(int number) {
  while (7 * std::ssize(fspec_) < number) {
    if (!fspec_.empty()) fspec_.back() |= 1;
    fspec_.push_back(0);
  }
  fspec_.back() = static_cast<char>(fspec_.back() | 0x80 >> (number - 1) % 7);
  return *this;
}

RecordBuilder& RecordBuilder::Put(std::int64_t value, int bytes) {
  while (bytes-- > 0) items_.push_back(static_cast<char>(value >> 8 * bytes));
  return *this;
}

RecordBuilder& RecordBuilder::PutExtended(std::initializer_list<int> bytes) {
  const int* last = bytes.end() - 1;
  while (last != bytes.begin() && *last == 0) --last;
  for (const int* byte = bytes.begin(); byte != last; ++byte) Put(*byte | 1, 1);
  return Put(*last, 1);
}

RecordBuilder& RecordBuilder::PutSigned(double counts, int bytes) {
  return Put(SignedCounts(counts, 8 * bytes), bytes);
}

RecordBuilder& RecordBuilder::PutUnsigned(double counts, int bytes) {
  return Put(RoundWithin(counts, 0, std::ldexp(1, 8 * bytes) - 1), bytes);
}

RecordBuilder& RecordBuilder::PutTime(double time_s, int bytes) {
  constexpr auto kCountsInDay = static_cast<std::int64_t>(kSecondsPerDay / kTimeUnitS);
  const std::int64_t counts =
      RoundWithin(std::fmod(time_s, kSecondsPerDay) / kTimeUnitS, -kCountsInDay, kCountsInDay);
  return Put((counts + kCountsInDay) % kCountsInDay, bytes);
}

RecordBuilder& RecordBuilder::PutCallsign(std::string_view callsign) {
  std::int64_t bits = 0;
  for (std::size_t i = 0; i < 8; ++i) {
    const char letter = i < callsign.size() ? callsign[i] : ' ';
    const bool alphabetic = (letter | 0x20) >= 'a' && (letter | 0x20) <= 'z';
    bits = bits << 6 | (alphabetic ? letter & 0x1F : letter >= '0' && letter <= '9' ? letter : ' ');
  }
  return Put(bits, 6);
}

std::int64_t SignedCounts(double counts, int bits) {
  const double limit = std::ldexp(1, bits - 1);
  return RoundWithin(counts, -limit, limit - 1) & ((std::int64_t{1} << bits) - 1);
}

std::string MakeBlock(std::uint8_t category, std::string_view records) {
  const std::size_t size = kBlockHeaderBytes + records.size();
  if (size > kMaxBlockBytes) throw std::length_error("too many records for one ASTERIX block");
  std::string block{static_cast<char>(category), static_cast<char>(size >> 8),
                    static_cast<char>(size)};
  return block.append(records);
}

}  // namespace radartrack::asterix
