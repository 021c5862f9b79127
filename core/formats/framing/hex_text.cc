#include "radartrack/core/formats/framing/hex_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <utility>

#include "radartrack/core/formats/asterix/block.h"
#include "radartrack/core/formats/framing/block_scanner.h"
#include "radartrack/core/formats/framing/hex_line.h"
#include "radartrack/core/formats/framing/prefix_finder.h"

namespace radartrack::asterix {
namespace {

class HexLines : public DatagramSource {
 public:
  HexLines(Lookahead& bytes, ReadReport& report) : bytes_(bytes), report_(report) {}

  bool Next(Datagram& datagram) override {
    for (std::uint64_t offset = bytes_.offset(); ReadLine(); offset = bytes_.offset()) {
      if (line_.size() > kMaxLineBytes) {
        report_.Lose(kDamagedBlocks,
                     fmt::format("offset {} (line {}): the line is longer than {} bytes", offset,
                                 line_number_, kMaxLineBytes));
        continue;
      }
      const auto first = std::ranges::find_if(line_, [](char c) { return c > ' ' && c < 0x7F; });
      if (first == line_.end() || *first == '#') continue;
      const std::string_view lead = ReadHexWords(line_, spelt_);
      const std::optional<Bytes> blocks = prefix_.Blocks(spelt_);
      if (blocks && spelt_.size() > kBlockHeaderBytes) {
        datagram = {*blocks, ReadArrival(lead), offset, "line", line_number_};
        return true;
      }
      AccountForOtherText(offset);
    }
    return false;
  }

 private:
  // The longest block, with "0x" and a separator for each byte, and room to spare.
  static constexpr std::size_t kMaxLineBytes = 1 << 19;

  // All that matters in a line is ASCII, so leaving out zero bytes reads UTF-16 too.
  bool ReadLine() {
    line_.clear();
    for (Bytes next; !(next = bytes_.Peek(0, 1)).empty();) {
      const char letter = static_cast<char>(next[0]);
      bytes_.Skip(1);
      if (letter == 0) continue;
      const bool after_return = std::exchange(after_return_, letter == '\r');
      if (letter == '\n' && after_return) continue;
      if (letter == '\n' || letter == '\r') {
        ++line_number_;
        return true;
      }
      if (line_.size() <= kMaxLineBytes) line_.push_back(letter);
    }
    ++line_number_;
    return !line_.empty();
  }

  // Titles and remarks hold no plots, but a line that is mostly digits was meant to.
  void AccountForOtherText(std::uint64_t offset) {
    constexpr std::ptrdiff_t kLeastDigits = 16;
    const auto digits = std::ranges::count_if(line_, [](char c) { return HexValue(c) >= 0; });
    const auto blanks = std::ranges::count(line_, ' ');
    if (digits < kLeastDigits || 4 * digits < 3 * (std::ssize(line_) - blanks)) {
      ++report_.Skipped("lines of other text");
      return;
    }
    report_.Lose(kDamagedBlocks,
                 fmt::format("offset {} (line {}): the digits do not spell a data block", offset,
                             line_number_));
  }

  Lookahead& bytes_;
  ReadReport& report_;
  PrefixFinder prefix_;
  std::string line_;
  std::vector<std::uint8_t> spelt_;
  std::uint64_t line_number_ = 0;
  bool after_return_ = false;
};

// The bytes that a text's hexadecimal digits spell, two to each, whatever lies between them.
class SpeltBytes : public std::streambuf {
 public:
  explicit SpeltBytes(Lookahead& text) : text_(text) {}

 private:
  int_type underflow() override {
    const int high = NextDigit();
    const int low = NextDigit();
    if (low < 0) return traits_type::eof();
    byte_ = static_cast<char>(high << 4 | low);
    setg(&byte_, &byte_, &byte_ + 1);
    return traits_type::to_int_type(byte_);
  }

  int NextDigit() {
    int value = -1;
    for (Bytes next; value < 0 && !(next = text_.Peek(0, 1)).empty(); text_.Skip(1)) {
      value = HexValue(static_cast<char>(next[0]));
    }
    return value;
  }

  Lookahead& text_;
  char byte_ = 0;
};

class HexDump : public DatagramSource {
 public:
  HexDump(Lookahead& text, ReadReport& report)
      : spelt_(text), bytes_(spelt_), scanner_(bytes_, Framing::kBlocks, report) {}

  bool Next(Datagram& datagram) override { return scanner_.Next(datagram); }

 private:
  SpeltBytes spelt_;
  Lookahead bytes_;
  BlockScanner scanner_;
};

// Whether `head` has nothing but digits, and they spell blocks that pay no heed to its lines.
bool IsHexDump(Bytes head) {
  std::vector<std::uint8_t> spelt;
  std::vector<std::size_t> line_ends;
  int high = -1;
  for (const char letter : AsText(head)) {
    if (const int value = HexValue(letter); value >= 0) {
      if (high >= 0) spelt.push_back(static_cast<std::uint8_t>(high << 4 | value));
      high = high < 0 ? value : -1;
    } else if (letter == '\n' || letter == '\r') {
      line_ends.push_back(spelt.size());
    } else if (letter > ' ' && letter < 0x7F) {
      return false;
    }
  }
  int sound_blocks = 0;
  bool straddles = line_ends.empty();
  for (std::size_t start = 0, size = 0; (size = FirstBlock(After(spelt, start)).size()) > 0;
       start += size) {
    if (!StartsWithSoundBlock(After(spelt, start))) continue;
    const auto line_end = std::ranges::upper_bound(line_ends, start);
    straddles |= line_end != line_ends.end() && *line_end < start + size;
    ++sound_blocks;
  }
  return straddles && sound_blocks >= 2;
}

}  // namespace

std::unique_ptr<DatagramSource> OpenHexText(Lookahead& bytes, ReadReport& report) {
  constexpr std::size_t kSampleBytes = 1 << 14;
  if (IsHexDump(bytes.Peek(0, kSampleBytes))) return std::make_unique<HexDump>(bytes, report);
  return std::make_unique<HexLines>(bytes, report);
}

}  // namespace radartrack::asterix
