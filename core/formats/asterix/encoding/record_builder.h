#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>

namespace radartrack::asterix {

// Writes one record: its items in the order of the category's profile, and the FSPEC for them.
class RecordBuilder {
 public:
  // Begins the item with this Field Reference Number, which counts from 1.
  RecordBuilder& Item(int number);

  // The low bytes of `value`.
  RecordBuilder& Put(std::int64_t value, int bytes);
  // An extended item or a compound's map, as far as its last byte that is not zero. The extension
  // bits are added.
  RecordBuilder& PutExtended(std::initializer_list<int> bytes);
  // The nearest whole number to `counts` that fits.
  RecordBuilder& PutSigned(double counts, int bytes);
  RecordBuilder& PutUnsigned(double counts, int bytes);
  // A time of day in three bytes, or modulo 512 s in two.
  RecordBuilder& PutTime(double time_s, int bytes);
  // The first eight characters, in capitals. One that the code lacks becomes a space.
  RecordBuilder& PutCallsign(std::string_view callsign);

  std::string Finish() const { return fspec_ + items_; }

 private:
  std::string fspec_;
  std::string items_;
};

// The nearest whole number to `counts` that fits in `bits`, in two's complement. NaN gives zero.
std::int64_t SignedCounts(double counts, int bits);

// Throws std::length_error if `records` do not fit in one block.
std::string MakeBlock(std::uint8_t category, std::string_view records);

}  // namespace radartrack::asterix
