#include "radartrack/core/formats/framing/capture_file.h"

#include <fmt/core.h>
#include <pcap/pcap.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <utility>

#include "radartrack/core/formats/text/wording.h"
#include "radartrack/core/geometry/units.h"

namespace radartrack::asterix {
namespace {

constexpr std::size_t kPcapHeaderBytes = 24;
constexpr std::size_t kPcapRecordHeaderBytes = 16;
constexpr std::size_t kMaxPacketBytes = 1 << 18;

// The types of pcapng's blocks.
constexpr std::uint32_t kSectionHeader = 0x0A0D0D0A;
constexpr std::uint32_t kInterface = 1;
constexpr std::uint32_t kObsoletePacket = 2;
constexpr std::uint32_t kSimplePacket = 3;
constexpr std::uint32_t kEnhancedPacket = 6;

bool IsPacketBlock(std::uint32_t type) {
  return type == kEnhancedPacket || type == kSimplePacket || type == kObsoletePacket;
}

}  // namespace

bool IsCapture(Bytes head) {
  if (head.size() < 12) return false;
  const std::uint32_t magic = BigEndian(head.data(), 4);
  if (magic == kSectionHeader) return head[8] == 0x1A || head[8] == 0x4D;
  // Microseconds, nanoseconds, and an old Linux variant, in either byte order.
  return std::ranges::any_of(
      std::array{0xA1B2C3D4U, 0xA1B23C4DU, 0xA1B2CD34U},
      [&](std::uint32_t known) { return magic == known || magic == __builtin_bswap32(known); });
}

CaptureFile::CaptureFile(std::unique_ptr<ByteSource> log, ReadReport& report)
    : bytes_(std::move(log)), report_(report), handle_(nullptr, pcap_close) {
  const Bytes head = bytes_.Peek(0, kPcapHeaderBytes);
  if (head.size() < kPcapHeaderBytes || !IsCapture(head)) {
    throw FormatError("offset 0: the log does not begin with the header of a pcap or pcapng file");
  }
  next_generation_ = BigEndian(head.data(), 4) == kSectionHeader;
  little_endian_ = next_generation_ ? head[8] == 0x4D : head[0] != 0xA1;
  TakePreamble();
  Open();
}

bool CaptureFile::Next(CapturedPacket& packet) {
  while (true) {
    pcap_pkthdr* header = nullptr;
    const std::uint8_t* data = nullptr;
    const int status = pcap_next_ex(handle_.get(), &header, &data);
    if (failure_) std::rethrow_exception(failure_);
    if (status == PCAP_ERROR_BREAK) return false;
    const auto read = static_cast<std::uint64_t>(ftello(pcap_file(handle_.get())));
    if (status != 1 && read <= preamble_.size()) {
      throw FormatError(fmt::format("the capture cannot be read: {}", pcap_geterr(handle_.get())));
    }
    if (status != 1 || header->caplen > header->len) {
      SkipDamage(status != 1 ? pcap_geterr(handle_.get()) : "a packet has an impossible length");
      continue;
    }
    const double time_s = header->ts.tv_sec + header->ts.tv_usec * 1e-6;
    packet = {
        {data, header->caplen}, pcap_datalink(handle_.get()), time_s, bytes_.offset(), ++packets_};
    bytes_.Skip(resumed_at_ + read - preamble_.size() - bytes_.offset());
    return true;
  }
}

void CaptureFile::TakePreamble() {
  constexpr std::size_t kSnapshotLengthOffset = 12;
  if (!next_generation_) preamble_ = AsText(bytes_.Peek(0, kPcapHeaderBytes));
  while (next_generation_ && preamble_.size() < kMaxPacketBytes) {
    const std::size_t start = preamble_.size();
    const std::size_t size = WordAt(start + 4);
    if (IsPacketBlock(WordAt(start)) || size < 12 || size > kMaxPacketBytes) break;
    preamble_ += AsText(bytes_.Peek(start, size));
    // libpcap refuses interfaces whose snapshot lengths differ. Zero means that there is no limit.
    if (WordAt(start) == kInterface && preamble_.size() >= start + kSnapshotLengthOffset + 4) {
      preamble_.replace(start + kSnapshotLengthOffset, 4, 4, '\0');
    }
  }
  bytes_.Skip(preamble_.size());
}

void CaptureFile::Open() {
  const cookie_io_functions_t functions = {
      .read =
          [](void* self, char* destination, std::size_t size) {
            return static_cast<CaptureFile*>(self)->Feed(destination, size);
          },
      // It only tells the position.
      .seek =
          [](void* self, off64_t* position, int whence) {
            if (whence != SEEK_CUR || *position != 0) return -1;
            *position = static_cast<off64_t>(static_cast<CaptureFile*>(self)->fed_);
            return 0;
          }};
  handle_.reset();
  resumed_at_ = bytes_.offset();
  fed_ = 0;
  std::FILE* const file = fopencookie(this, "r", functions);
  if (file == nullptr) throw std::bad_alloc();
  std::array<char, PCAP_ERRBUF_SIZE> error{};
  handle_.reset(pcap_fopen_offline(file, error.data()));
  if (!handle_) {
    std::fclose(file);
    throw FormatError(fmt::format("the capture cannot be read: {}", error.data()));
  }
}

ssize_t CaptureFile::Feed(char* destination, std::size_t size) {
  try {
    const Bytes rest =
        fed_ < preamble_.size()
            ? AsBytes(preamble_).subspan(fed_)
            : bytes_.PeekAtLeast(resumed_at_ + fed_ - preamble_.size() - bytes_.offset(), 1);
    const std::size_t count = AsText(rest).copy(destination, size);
    fed_ += count;
    return static_cast<ssize_t>(count);
  } catch (const std::exception&) {
    failure_ = std::current_exception();
    return -1;
  }
}

void CaptureFile::SkipDamage(const std::string& cause) {
  const std::uint64_t start = bytes_.offset();
  while (!bytes_.Peek(0, 1).empty()) {
    bytes_.Skip(1);
    if (IsPacketHere()) break;
  }
  report_.Lose("damaged packets",
               fmt::format("offset {} (packet {}): {}; {} skipped", start, ++packets_, cause,
                           Counted(bytes_.offset() - start, "bytes")));
  Open();
}

bool CaptureFile::IsPacketHere() {
  if (next_generation_) {
    const std::uint32_t size = WordAt(4);
    return IsPacketBlock(WordAt(0)) && size >= 16 && size <= kMaxPacketBytes &&
           WordAt(size - 4) == size;
  }
  const auto plausible = [&](std::size_t ahead, double near_s) {
    const std::uint32_t captured = WordAt(ahead + 8);
    const std::uint32_t sent = WordAt(ahead + 12);
    return captured >= 20 && captured <= sent && sent <= kMaxPacketBytes &&
           WordAt(ahead + 4) < 1'000'000'000 && std::abs(WordAt(ahead) - near_s) < kSecondsPerDay;
  };
  if (!plausible(0, WordAt(0))) return false;
  const std::size_t next = kPcapRecordHeaderBytes + WordAt(8);
  return plausible(next, WordAt(0)) || bytes_.EndsAt(next);
}

// Zero past the end.
std::uint32_t CaptureFile::WordAt(std::size_t ahead) {
  const Bytes word = bytes_.Peek(ahead, 4);
  if (word.size() < 4) return 0;
  const std::uint32_t value = BigEndian(word.data(), 4);
  return little_endian_ ? __builtin_bswap32(value) : value;
}

}  // namespace radartrack::asterix
