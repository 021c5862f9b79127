#include "radartrack/server/scenes/history/segment.h"

#include <zstd.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "radartrack/server/storage/recording/database.h"

namespace radartrack::server {
namespace {

using recording::v1::HistorySegment;

constexpr std::size_t kBlockBytes = 64 << 10;
// Most of an update is the low digits of numbers, which no level could pack. This one takes out
// the zeros and the repeated tags, at several times the speed of the default.
constexpr int kPackingLevel = -3;

class BlockPacker {
 public:
  BlockPacker() {
    ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_compressionLevel, kPackingLevel);
    ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_checksumFlag, 1);
  }

  void Pack(std::string_view bytes, HistorySegment::Block& block) {
    packed_.resize(std::max(packed_.size(), ZSTD_compressBound(bytes.size())));
    const std::size_t size =
        ZSTD_compress2(context_.get(), packed_.data(), packed_.size(), bytes.data(), bytes.size());
    if (ZSTD_isError(size) != 0) throw std::bad_alloc();
    block.set_body(packed_.data(), size);
  }

 private:
  std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> context_{ZSTD_createCCtx(), ZSTD_freeCCtx};
  std::string packed_;
};

struct SegmentEntry {
  std::uint64_t track_id;
  const UpdateSummary* summary;
  std::string_view bytes;
};

void PackUpdates(std::vector<SegmentEntry> entries, BlockPacker& packer, HistorySegment& segment) {
  std::ranges::stable_sort(entries, {}, &SegmentEntry::track_id);
  std::string bytes;
  for (auto entry = entries.begin(); entry != entries.end(); bytes.clear()) {
    HistorySegment::Block& block = *segment.add_blocks();
    block.set_first_track_id(entry->track_id);
    for (IdentityKeys listed{}; entry != entries.end() && bytes.size() < kBlockBytes; ++entry) {
      bytes += entry->bytes;
      block.set_last_track_id(entry->track_id);
      for (std::size_t i = 0; i < listed.size(); ++i) {
        const std::uint32_t key = entry->summary->identities[i];
        if (std::exchange(listed[i], key) != key && key != 0) block.add_identities(key);
      }
    }
    packer.Pack(bytes, block);
  }
}

}  // namespace

HistorySegment PackSegment(HistoryMark after,
                           std::span<const std::shared_ptr<const Publication>> publications,
                           std::span<const EncodedEvent> events) {
  HistorySegment segment;
  recording::v1::HistorySpan& span = *segment.mutable_span();
  span.set_after_update(after.update);
  span.set_last_update(publications.empty() ? after.update : publications.back()->last_sequence());
  span.set_after_event(after.event);
  span.set_last_event(events.empty() ? after.event : events.back().sequence);
  span.set_from_time_s(HUGE_VAL);
  span.set_to_time_s(-HUGE_VAL);
  const auto cover = [&span](double from_s, double to_s) {
    span.set_from_time_s(std::min(span.from_time_s(), from_s));
    span.set_to_time_s(std::max(span.to_time_s(), to_s));
  };

  std::vector<SegmentEntry> entries;
  for (const auto& publication : publications) {
    cover(publication->from_time_s, publication->to_time_s);
    for (const Publication::Entry& entry : publication->entries) {
      if (!entry.summary.ever_confirmed || entry.summary.sequence <= after.update) continue;
      entries.push_back({entry.summary.track_id, &entry.summary, publication->BytesOf(entry)});
    }
  }
  BlockPacker packer;
  PackUpdates(std::move(entries), packer, segment);

  if (events.empty()) return segment;
  std::string bytes;
  for (const EncodedEvent& event : events) {
    cover(event.time_s, event.time_s);
    bytes += event.bytes;
  }
  HistorySegment::Block& block = *segment.add_blocks();
  block.set_events(true);
  packer.Pack(bytes, block);
  return segment;
}

std::string UnpackBlock(std::string_view body) {
  constexpr std::size_t kLargestBlockBytes = 64 << 20;
  const auto size = ZSTD_getFrameContentSize(body.data(), body.size());
  std::string bytes(size <= kLargestBlockBytes ? size : 0, '\0');
  if (ZSTD_isError(ZSTD_decompress(bytes.data(), bytes.size(), body.data(), body.size())) != 0) {
    throw recording::StorageError("a block of the stored history is damaged");
  }
  return bytes;
}

}  // namespace radartrack::server
