#include "radartrack/core/formats/framing/block_scanner.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "radartrack/core/formats/asterix/block.h"
#include "radartrack/core/formats/asterix/record.h"
#include "radartrack/core/formats/text/wording.h"

namespace radartrack::asterix {
namespace {

// FINAL: the frame's length (2 bytes), board, line, day, time of day (3), blocks, padding (4).
constexpr std::size_t kFinalHeaderBytes = 8;
constexpr std::size_t kFinalPaddingBytes = 4;
constexpr std::size_t kFinalTimeOffset = 5;
constexpr double kFinalTimeUnitS = 0.01;

constexpr std::size_t kGpsFillerBytes = 2200;
constexpr std::uint8_t kGpsFiller = 0xCD;
constexpr std::size_t kGpsTrailerBytes = 10;
constexpr std::size_t kGpsTimeOffset = 6;

// Why the records of `block` do not fit it.
std::optional<std::string> FindRecordDamage(const Profile& profile, Bytes block) {
  RecordCursor cursor(profile, block);
  for (Record record; cursor.Next(record);) {
  }
  if (!cursor.damaged()) return std::nullopt;
  return cursor.DescribeDamage();
}

}  // namespace

BlockScanner::BlockScanner(std::unique_ptr<ByteSource> log, Framing framing, ReadReport& report)
    : bytes_(std::move(log)),
      framing_(framing),
      report_(report),
      before_(framing == Framing::kFinal ? kFinalHeaderBytes : 0),
      after_(framing == Framing::kFinal ? kFinalPaddingBytes
             : framing == Framing::kGps ? kGpsTrailerBytes
                                        : 0) {}

bool BlockScanner::Next(Datagram& datagram) {
  while (true) {
    if (framing_ == Framing::kGps) SkipFiller();
    if (bytes_.Peek(0, 1).empty()) return false;
    const std::optional<Frame> frame = FrameAt(0);
    const bool routine =
        frame && frame->size <= longest_frame_[frame->category] && IsFamiliarAt(frame->size);
    if (const auto cause = routine ? std::nullopt : FindDamage(frame)) {
      SkipDamage(frame, *cause);
    } else {
      Take(*frame, datagram);
      return true;
    }
  }
}

std::optional<BlockScanner::Frame> BlockScanner::FrameAt(std::size_t ahead) {
  const Bytes header = bytes_.Peek(ahead, before_ + kBlockHeaderBytes);
  if (header.size() < before_ + kBlockHeaderBytes) return std::nullopt;
  const std::size_t block_size = BigEndian(&header[before_ + 1], 2);
  const std::size_t least_size = before_ + block_size + after_;
  const Frame frame{framing_ == Framing::kFinal ? BigEndian(header.data(), 2) : least_size,
                    header[before_]};
  if (block_size < kBlockHeaderBytes || frame.size < least_size) return std::nullopt;
  return frame;
}

// Nothing if the log ends inside the frame.
Bytes BlockScanner::BlocksAt(std::size_t ahead, const Frame& frame) {
  const Bytes whole = bytes_.Peek(ahead, frame.size);
  if (whole.size() < frame.size) return {};
  return whole.subspan(before_, frame.size - before_ - after_);
}

bool BlockScanner::IsFamiliarAt(std::size_t ahead) {
  const std::optional<Frame> frame = FrameAt(ahead);
  return frame && frame->size <= longest_frame_[frame->category];
}

bool BlockScanner::IsSoundAt(std::size_t ahead) {
  const std::optional<Frame> frame = FrameAt(ahead);
  return frame && FindProfile(frame->category) != nullptr &&
         StartsWithSoundBlock(BlocksAt(ahead, *frame));
}

// It takes two pieces of evidence, since either comes about by chance within a few megabytes.
bool BlockScanner::CanResumeAt(std::size_t ahead) {
  const std::optional<Frame> frame = FrameAt(ahead);
  if (!frame) return false;
  const bool decoded = FindProfile(frame->category) != nullptr;
  if (!(decoded ? IsSoundAt(ahead) : IsFamiliarAt(ahead))) return false;
  const std::optional<std::uint16_t> source = FirstSource(BlocksAt(ahead, *frame));
  if (source && known_sources_[*source]) return true;
  const std::size_t next = ahead + frame->size;
  return decoded && (bytes_.EndsAt(next) || IsFamiliarAt(next) || IsSoundAt(next));
}

// The filler may be missing, may hold a recorder's notes, and recurs where files were joined.
void BlockScanner::SkipFiller() {
  const Bytes first = bytes_.Peek(0, 1);
  if (first.empty() || (bytes_.offset() != 0 && first[0] != kGpsFiller)) return;
  const Bytes filler = bytes_.Peek(0, kGpsFillerBytes);
  if (filler.size() < kGpsFillerBytes) return;
  if (std::ranges::count(filler, kGpsFiller) != std::ssize(filler)) {
    if (bytes_.offset() != 0) return;
    for (std::size_t ahead = 0; ahead < kGpsFillerBytes; ++ahead) {
      if (CanResumeAt(ahead)) return;
    }
  }
  bytes_.Skip(kGpsFillerBytes);
}

std::optional<std::string> BlockScanner::FindDamage(const std::optional<Frame>& frame) {
  if (!frame) return "no block begins here";
  const auto describe = [&](std::string_view problem) {
    return fmt::format("a block of category {} {}", frame->category, problem);
  };
  if (BlocksAt(0, *frame).empty()) return describe("runs past the end of the log");

  const Profile* const profile = FindProfile(frame->category);
  if (profile != nullptr && framing_ != Framing::kFinal) {
    if (const auto damage = FindRecordDamage(*profile, BlocksAt(0, *frame)))
      return describe(*damage);
  }
  if (profile != nullptr && (bytes_.EndsAt(frame->size) || CanResumeAt(frame->size)))
    return std::nullopt;
  for (std::size_t ahead = 1; ahead < frame->size; ++ahead) {
    if (CanResumeAt(ahead)) return describe("is cut short by the next");
  }
  if (profile == nullptr && !IsFamiliarAt(0) && !LeadsToKnownGround())
    return "no block begins here";
  return std::nullopt;
}

// Whether the chain of lengths from here reaches the end, a good block, or its own like.
bool BlockScanner::LeadsToKnownGround() {
  constexpr int kMaxLinks = 16;
  const auto identity = [&](std::size_t ahead, const Frame& frame) {
    return std::pair(frame.category, FirstSource(BlocksAt(ahead, frame)));
  };
  std::vector<std::pair<std::uint8_t, std::optional<std::uint16_t>>> passed;
  std::size_t ahead = 0;
  for (int link = 0; link < kMaxLinks; ++link) {
    const std::optional<Frame> frame = FrameAt(ahead);
    if (!frame) return false;
    if (std::ranges::count(passed, identity(ahead, *frame)) > 0) return true;
    passed.push_back(identity(ahead, *frame));
    ahead += frame->size;
    if (bytes_.EndsAt(ahead) || IsFamiliarAt(ahead) || IsSoundAt(ahead)) return true;
  }
  return false;
}

void BlockScanner::SkipDamage(const std::optional<Frame>& frame, const std::string& cause) {
  const std::uint64_t start = bytes_.offset();
  // The claimed length may well be right, so less evidence is needed at its end.
  const auto at_claimed_end = [&] {
    return frame && bytes_.offset() == start + frame->size && (IsFamiliarAt(0) || IsSoundAt(0));
  };
  do {
    bytes_.Skip(1);
  } while (!bytes_.Peek(0, 1).empty() && !CanResumeAt(0) && !at_claimed_end());
  report_.Lose(kDamagedBlocks, fmt::format("offset {}: {}; {} skipped", start, cause,
                                           Counted(bytes_.offset() - start, "bytes")));
}

void BlockScanner::Take(const Frame& frame, Datagram& datagram) {
  const Bytes whole = bytes_.Peek(0, frame.size);
  datagram = {.bytes = whole.subspan(before_, frame.size - before_ - after_),
              .offset = bytes_.offset() + before_};
  if (framing_ == Framing::kFinal) {
    datagram.arrival = Arrival{BigEndian(&whole[kFinalTimeOffset], 3) * kFinalTimeUnitS};
  } else if (framing_ == Framing::kGps) {
    datagram.arrival = Arrival{BigEndian(&whole.last(after_)[kGpsTimeOffset], 3) * kTimeUnitS};
  }
  longest_frame_[frame.category] = std::max(longest_frame_[frame.category], frame.size);
  if (const auto source = FirstSource(datagram.bytes)) known_sources_[*source] = true;
  bytes_.Skip(frame.size);
}

}  // namespace radartrack::asterix
