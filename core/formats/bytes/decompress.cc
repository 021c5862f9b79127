#include "radartrack/core/formats/bytes/decompress.h"

#include <fmt/core.h>
#include <zlib.h>
#include <zstd.h>

#include <new>
#include <span>
#include <utility>

#include "radartrack/core/formats/text/wording.h"

namespace radartrack {
namespace {

// A codec's Step takes what it can from the front of `in`, and fills the front of `out`. It leaves
// both at what remains, and returns false if the stream is damaged.
class GzipCodec {
 public:
  static constexpr std::string_view kName = "gzip";

  GzipCodec() {
    constexpr int kWindowBitsWithGzipHeader = MAX_WBITS + 16;
    if (inflateInit2(&stream_, kWindowBitsWithGzipHeader) != Z_OK) throw std::bad_alloc();
  }
  GzipCodec(const GzipCodec&) = delete;
  GzipCodec& operator=(const GzipCodec&) = delete;
  ~GzipCodec() { inflateEnd(&stream_); }

  bool Step(std::string_view& in, std::span<char>& out) {
    if (whole_) {
      while (in.starts_with('\0')) in.remove_prefix(1);  // Tapes and block devices pad with zeros.
      if (in.empty()) return true;
      inflateReset(&stream_);
    }
    stream_.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(in.data()));
    stream_.avail_in = in.size();
    stream_.next_out = reinterpret_cast<Bytef*>(out.data());
    stream_.avail_out = out.size();
    const int result = inflate(&stream_, Z_SYNC_FLUSH);
    in.remove_prefix(in.size() - stream_.avail_in);
    out = out.last(stream_.avail_out);
    whole_ = result == Z_STREAM_END;
    return whole_ || result == Z_OK || result == Z_BUF_ERROR;  // The last asks for more input.
  }

  bool EndedWhole() const { return whole_; }

 private:
  z_stream stream_{};
  bool whole_ = false;
};

class ZstdCodec {
 public:
  static constexpr std::string_view kName = "zstd";

  bool Step(std::string_view& in, std::span<char>& out) {
    if (whole_ && in.empty()) return true;
    ZSTD_inBuffer packed{in.data(), in.size(), 0};
    ZSTD_outBuffer unpacked{out.data(), out.size(), 0};
    const std::size_t rest_of_frame = ZSTD_decompressStream(stream_.get(), &unpacked, &packed);
    in.remove_prefix(packed.pos);
    out = out.subspan(unpacked.pos);
    whole_ = rest_of_frame == 0;
    return ZSTD_isError(rest_of_frame) == 0;
  }

  bool EndedWhole() const { return whole_; }

 private:
  std::unique_ptr<ZSTD_DStream, decltype(&ZSTD_freeDStream)> stream_{ZSTD_createDStream(),
                                                                     ZSTD_freeDStream};
  bool whole_ = false;
};

template <typename Codec>
class Decompressor final : public ByteFilter {
 public:
  Decompressor(std::unique_ptr<ByteSource> source, ReadReport& report)
      : ByteFilter(std::move(source)), report_(report) {}

  bool CutShort() const override { return cut_short_; }

 private:
  std::size_t Read(char* bytes, std::size_t capacity) override {
    for (;;) {
      if (const std::size_t count = Inflate(bytes, capacity)) return count;
      if (source().Buffered().empty() && !source().Fill()) break;
    }
    cut_short_ = !codec_.EndedWhole();
    if (cut_short_) {
      report_.Lose("compressed stream endings",
                   fmt::format("the {} stream is truncated after {} of content", Codec::kName,
                               Counted(bytes_given_, "bytes")));
    }
    return 0;
  }

  std::size_t Inflate(char* bytes, std::size_t capacity) {
    std::string_view in = source().Buffered();
    std::span<char> out(bytes, capacity);
    if (!codec_.Step(in, out)) {
      throw FormatError(fmt::format("the {} stream is damaged after {} of content", Codec::kName,
                                    Counted(bytes_given_, "bytes")));
    }
    source().Consume(source().Buffered().size() - in.size());
    bytes_given_ += capacity - out.size();
    return capacity - out.size();
  }

  ReadReport& report_;
  Codec codec_;
  std::uint64_t bytes_given_ = 0;
  bool cut_short_ = false;
};

}  // namespace

std::string_view CompressionOf(ByteSource& source) {
  const std::string_view head = source.Peek(4);
  if (head.starts_with("\x1f\x8b\x08")) return GzipCodec::kName;
  // pzstd starts with a skippable frame.
  if (head.starts_with("\x28\xb5\x2f\xfd") || head.starts_with("\x50\x2a\x4d\x18")) {
    return ZstdCodec::kName;
  }
  return {};
}

std::unique_ptr<ByteSource> Decompress(std::unique_ptr<ByteSource> source, ReadReport& report) {
  const std::string_view compression = CompressionOf(*source);
  if (compression == GzipCodec::kName) {
    return std::make_unique<Decompressor<GzipCodec>>(std::move(source), report);
  }
  if (compression == ZstdCodec::kName) {
    return std::make_unique<Decompressor<ZstdCodec>>(std::move(source), report);
  }
  return source;
}

}  // namespace radartrack
