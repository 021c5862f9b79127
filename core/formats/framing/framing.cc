#include "radartrack/core/formats/framing/framing.h"

#include <algorithm>

#include "radartrack/core/formats/asterix/block.h"
#include "radartrack/core/formats/framing/block_scanner.h"
#include "radartrack/core/formats/framing/capture_file.h"
#include "radartrack/core/formats/framing/hex_text.h"

namespace radartrack {
namespace {

// How well a head reads under one framing.
struct FramingTrial {
  std::size_t sound = 0;  // Datagrams that begin with a block of a decoded category.
  std::size_t whole = 0;  // Datagrams that are blocks from end to end.
  std::size_t whole_bytes = 0;
  std::uint64_t damaged = 0;
};

FramingTrial TryFraming(Bytes head, Framing framing) {
  asterix::Lookahead bytes(head);
  ReadReport report;
  const std::unique_ptr<asterix::DatagramSource> source =
      framing == Framing::kHex ? asterix::OpenHexText(bytes, report)
                               : std::make_unique<asterix::BlockScanner>(bytes, framing, report);
  FramingTrial trial;
  for (asterix::Datagram datagram; source->Next(datagram);) {
    trial.sound += asterix::StartsWithSoundBlock(datagram.bytes);
    if (!asterix::IsWholeBlocks(datagram.bytes)) continue;
    ++trial.whole;
    trial.whole_bytes += datagram.bytes.size();
  }
  for (const auto& [kind, count] : report.lost()) trial.damaged += count;
  return trial;
}

// A few sound blocks are proof. With fewer, as in a log of other categories, blocks must also make
// up much of the head, whose end may cut the last.
bool IsConvincing(const FramingTrial& trial, std::size_t head_bytes) {
  if (trial.sound >= 4) return true;
  if (trial.sound >= 1)
    return trial.damaged <= trial.sound && 256 * trial.whole_bytes >= head_bytes;
  return trial.whole >= 8 && trial.damaged <= 1 && 4 * trial.whole_bytes >= head_bytes;
}

// In any encoding that keeps ASCII's control codes, or in UTF-16.
bool LooksLikeText(std::string_view head) {
  const auto is_control = [](unsigned char code) {
    return code != 0 && code < ' ' && (code < '\t' || code > '\r');
  };
  return head.starts_with("\xFF\xFE") || head.starts_with("\xFE\xFF") ||
         100 * std::ranges::count_if(head, is_control) <= std::ssize(head) / 10;
}

}  // namespace

std::optional<Framing> GuessFraming(std::string_view head) {
  const Bytes bytes = AsBytes(head);
  if (asterix::IsCapture(bytes)) return Framing::kPcap;
  const bool text = LooksLikeText(head);
  if (text && IsConvincing(TryFraming(bytes, Framing::kHex), head.size())) return Framing::kHex;

  std::optional<Framing> best;
  std::int64_t best_score = 0;
  for (const Framing framing : {Framing::kBlocks, Framing::kFinal, Framing::kGps}) {
    const FramingTrial trial = TryFraming(bytes, framing);
    const auto score = static_cast<std::int64_t>(trial.whole + trial.sound - trial.damaged);
    if (IsConvincing(trial, head.size()) && (trial.sound > 0 || !text) &&
        (!best || score > best_score)) {
      best = framing;
      best_score = score;
    }
  }
  return best;
}

}  // namespace radartrack
