#include "radartrack/core/formats/framing/hex_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "radartrack/core/formats/asterix/block.h"
#include "radartrack/core/formats/framing/block_scanner.h"
#include "radartrack/core/formats/framing/hex_line.h"
#include "radartrack/core/formats/framing/prefix_finder.h"
#include "radartrack/core/formats/text/line_reader.h"

namespace radartrack::asterix {
namespace {

class HexLines : public DatagramSource {
 public:
  HexLines(std::unique_ptr<ByteSource> text, ReadReport& report)
      : lines_(std::move(text), report), report_(report) {}

  bool Next(Datagram& datagram) override {
    for (Line line; lines_.Next(line);) {
      if (!line.fault.empty()) Lose(line, line.fault);
      const std::size_t first = line.text.find_first_not_of(" \t");
      if (first == std::string_view::npos || line.text[first] == '#') continue;

      const std::string_view lead = ReadHexWords(line.text, spelt_);
      const std::optional<Bytes> blocks = prefix_.Blocks(spelt_);
      if (blocks && !blocks->empty() &&
          (!FirstBlock(*blocks).empty() || IsMostlyDigits(line.text))) {
        datagram = {*blocks, ReadArrival(lead), std::nullopt, "line", line.number};
        if (datagram.arrival && !datagram.arrival->dated) NoteUnreadDate(lead, line);
        return true;
      }
      if (IsMostlyDigits(line.text)) {
        Lose(line, "the digits do not spell a data block");
      } else {
        ++report_.Skipped("lines of other text");
      }
    }
    return false;
  }

 private:
  // Titles and remarks hold no plots, but such a line was meant to.
  static bool IsMostlyDigits(std::string_view text) {
    constexpr std::ptrdiff_t kLeastDigits = 16;
    const auto digits = std::ranges::count_if(text, [](char c) { return HexValue(c) >= 0; });
    const auto other_letters = std::ranges::count_if(
        text, [](char c) { return (c | 0x20) > 'f' && (c | 0x20) <= 'z' && c != 'x'; });
    return digits >= kLeastDigits && digits >= 4 * other_letters;
  }

  void NoteUnreadDate(std::string_view lead, const Line& line) {
    const std::size_t colon = lead.find(':');
    if (colon == std::string_view::npos ||
        std::ranges::count_if(lead.substr(0, colon), IsDecimal) < 7 ||
        std::exchange(warned_of_date_, true)) {
      return;
    }
    report_.Warn(fmt::format(
        "line {}: the date is not understood or has two readings, so only the time of day is used; "
        "--date gives the day",
        line.number));
  }

  void Lose(const Line& line, std::string_view cause) {
    report_.Lose(kDamagedBlocks, fmt::format("line {}: {}", line.number, cause));
  }

  LineReader lines_;
  ReadReport& report_;
  PrefixFinder prefix_;
  std::vector<std::uint8_t> spelt_;
  bool warned_of_date_ = false;
};

// Pairs hexadecimal digits into bytes, whatever lies between them.
class DigitPairs {
 public:
  std::optional<std::uint8_t> Add(char letter) {
    const int value = HexValue(letter);
    if (value < 0) return std::nullopt;
    const int high = std::exchange(high_, high_ < 0 ? value : -1);
    if (high < 0) return std::nullopt;
    return high << 4 | value;
  }

 private:
  int high_ = -1;
};

class SpeltBytes : public ByteFilter {
 public:
  using ByteFilter::ByteFilter;

 private:
  std::size_t Read(char* bytes, std::size_t capacity) override {
    std::size_t count = 0;
    while (count == 0 && !source().Peek(1).empty()) {
      const std::string_view text = source().Buffered().substr(0, capacity);
      for (const char letter : text) {
        if (const auto byte = pairs_.Add(letter)) bytes[count++] = static_cast<char>(*byte);
      }
      source().Consume(text.size());
    }
    return count;
  }

  DigitPairs pairs_;
};

// Whether `head` has nothing but digits, and they spell blocks that pay no heed to its lines.
bool IsHexDump(std::string_view head) {
  std::vector<std::uint8_t> spelt;
  std::vector<std::size_t> line_ends;
  DigitPairs pairs;
  for (const char letter : head) {
    if (const auto byte = pairs.Add(letter)) spelt.push_back(*byte);
    if (letter == '\n' || letter == '\r') line_ends.push_back(spelt.size());
    if (letter > ' ' && HexValue(letter) < 0) return false;
  }
  int sound_blocks = 0;
  bool straddles = line_ends.empty();
  for (Bytes rest = spelt; !FirstBlock(rest).empty(); rest = After(rest, FirstBlock(rest).size())) {
    if (!StartsWithSoundBlock(rest)) continue;
    const std::size_t start = spelt.size() - rest.size();
    const auto line_end = std::ranges::upper_bound(line_ends, start);
    straddles |= line_end != line_ends.end() && *line_end < start + FirstBlock(rest).size();
    ++sound_blocks;
  }
  return straddles && sound_blocks >= 2;
}

}  // namespace

std::unique_ptr<DatagramSource> OpenHexText(std::unique_ptr<ByteSource> text, ReadReport& report) {
  constexpr std::size_t kSampleBytes = 1 << 14;
  if (IsHexDump(text->Peek(1).substr(0, kSampleBytes))) {
    return std::make_unique<BlockScanner>(std::make_unique<SpeltBytes>(std::move(text)),
                                          Framing::kBlocks, report);
  }
  return std::make_unique<HexLines>(std::move(text), report);
}

}  // namespace radartrack::asterix
