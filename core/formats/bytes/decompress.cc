#include "radartrack/core/formats/bytes/decompress.h"

#include <fmt/core.h>

#include <array>
#include <boost/iostreams/filter/zlib.hpp>
#include <boost/iostreams/filter/zstd.hpp>
#include <utility>

#include "radartrack/core/formats/text/wording.h"

namespace radartrack {
namespace {

// Boost's codecs are driven directly. Its streams would wait to fill their buffers, drop the last
// bytes before a cut, and take a truncated zstd stream for a whole one.
class GzipCodec {
 public:
  static constexpr std::string_view kName = "gzip";

  void Step(const char*& in, const char* in_end, char*& out, char* out_end) {
    if (whole_) {
      while (in != in_end && *in == '\0') ++in;  // Tapes and block devices pad with zeros.
      if (in == in_end) return;
      codec_.filter().close();
    }
    try {
      whole_ = !codec_.filter().filter(in, in_end, out, out_end, false);
    } catch (const boost::iostreams::zlib_error& error) {
      if (error.error() != boost::iostreams::zlib::buf_error) throw;  // That one asks for input.
    }
  }

  bool EndedWhole() const { return whole_; }

 private:
  static constexpr int kWindowBitsWithGzipHeader = 15 + 16;

  boost::iostreams::zlib_decompressor codec_{kWindowBitsWithGzipHeader};
  bool whole_ = false;
};

class ZstdCodec {
 public:
  static constexpr std::string_view kName = "zstd";

  void Step(const char*& in, const char* in_end, char*& out, char* out_end) {
    codec_.filter().filter(in, in_end, out, out_end, false);
  }

  // Boost does not tell where frames end. But only between frames does the decoder accept an empty
  // frame, and then refuse other bytes as not being the start of one.
  bool EndedWhole() {
    using namespace std::string_view_literals;
    constexpr int kPrefixUnknown = -10;
    return ErrorOn("\x50\x2a\x4d\x18\0\0\0\0"sv) == 0 && ErrorOn("probe") == kPrefixUnknown;
  }

 private:
  int ErrorOn(std::string_view bytes) {
    std::array<char, 64> discarded{};
    const char* in = bytes.data();
    char* out = discarded.data();
    try {
      Step(in, in + bytes.size(), out, out + discarded.size());
      return out == discarded.data() ? 0 : 1;
    } catch (const boost::iostreams::zstd_error& error) {
      return error.error();
    }
  }

  boost::iostreams::zstd_decompressor codec_;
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
    const std::string_view packed = source().Buffered();
    const char* in = packed.data();
    char* out = bytes;
    try {
      codec_.Step(in, in + packed.size(), out, out + capacity);
    } catch (const std::ios_base::failure&) {
      throw FormatError(fmt::format("the {} stream is damaged after {} of content", Codec::kName,
                                    Counted(bytes_given_, "bytes")));
    }
    source().Consume(in - packed.data());
    bytes_given_ += out - bytes;
    return out - bytes;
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
