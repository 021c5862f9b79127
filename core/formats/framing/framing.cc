#include "radartrack/core/formats/framing/framing.h"

#include "radartrack/core/formats/asterix/block.h"
#include "radartrack/core/formats/asterix/profile.h"
#include "radartrack/core/formats/framing/capture_file.h"
#include "radartrack/core/formats/framing/unframe.h"

namespace radartrack {
namespace {

// How well a head reads under one framing.
struct FramingTrial {
  std::int64_t sound = 0;    // Datagrams that begin with a block of a decoded category.
  std::int64_t foreign = 0;  // Datagrams that seem to be blocks of other categories.
  std::int64_t sound_bytes = 0;
  std::int64_t foreign_bytes = 0;
  std::int64_t damaged = 0;

  // A wrong framing finds many of the sound blocks too, but with damage between them. It may also
  // take a long stretch for one block of another category, so the length of those counts for
  // nothing.
  std::int64_t Score() const { return sound_bytes + 8 * (foreign - damaged); }

  // A few sound blocks are proof. With fewer, blocks must also make up enough of the head, whose
  // end may cut the last of them.
  bool IsConvincing(std::int64_t head_bytes) const {
    if (sound >= 4) return true;
    const std::int64_t bytes = sound_bytes + foreign_bytes;
    if (sound >= 1) return damaged <= sound + foreign && 256 * bytes >= head_bytes;
    return foreign >= 8 && damaged <= 1 && 4 * bytes >= head_bytes;
  }
};

FramingTrial TryFraming(std::string_view head, Framing framing) {
  ReadReport report;
  const auto source = asterix::Unframe(MemorySource(head), framing, report);
  FramingTrial trial;
  for (asterix::Datagram datagram; source->Next(datagram);) {
    const Bytes blocks = datagram.bytes;
    const bool whole = asterix::IsWholeBlocks(blocks);
    if (asterix::StartsWithSoundBlock(blocks)) {
      ++trial.sound;
      trial.sound_bytes += std::ssize(whole ? blocks : asterix::FirstBlock(blocks));
    } else if (whole && asterix::FirstSource(blocks) && !asterix::FindProfile(blocks[0])) {
      ++trial.foreign;
      trial.foreign_bytes += std::ssize(blocks);
    }
  }
  for (const auto& [kind, count] : report.lost()) trial.damaged += static_cast<std::int64_t>(count);
  return trial;
}

}  // namespace

std::optional<Framing> GuessFraming(std::string_view head) {
  if (asterix::IsCapture(AsBytes(head))) return Framing::kPcap;
  const bool binary = head.find('\0') != std::string_view::npos;
  std::optional<Framing> best;
  std::int64_t best_score = 0;
  for (const Framing framing : {Framing::kHex, Framing::kBlocks, Framing::kFinal, Framing::kGps}) {
    if (framing != Framing::kHex && !binary) break;
    const FramingTrial trial = TryFraming(head, framing);
    if (trial.IsConvincing(std::ssize(head)) && (!best || trial.Score() > best_score)) {
      best = framing;
      best_score = trial.Score();
    }
  }
  return best;
}

}  // namespace radartrack
