#include "radartrack/core/formats/text/encoding.h"

#include <fmt/core.h>
#include <iconv.h>

#include <cerrno>
#include <cstdint>
#include <utility>

#include "radartrack/core/formats/input_reader.h"

namespace radartrack {
namespace {

using namespace std::string_view_literals;

class Utf8Converter {
 public:
  explicit Utf8Converter(const std::string& encoding)
      : handle_(iconv_open("UTF-8", encoding.c_str())),
        unit_bytes_(encoding.starts_with("UTF-16")   ? 2
                    : encoding.starts_with("UTF-32") ? 4
                                                     : 1) {
    if (reinterpret_cast<std::intptr_t>(handle_) == -1) {
      throw FormatError(
          fmt::format("the encoding \"{}\" is unknown; `iconv -l` lists the names", encoding));
    }
  }
  Utf8Converter(const Utf8Converter&) = delete;
  Utf8Converter& operator=(const Utf8Converter&) = delete;
  ~Utf8Converter() { iconv_close(handle_); }

  // Takes the whole characters from the front of `text` that fit, and returns the bytes written.
  // What is no character becomes U+FFFD.
  std::size_t Convert(std::string_view& text, char* bytes, std::size_t capacity) {
    constexpr std::string_view kReplacement = "\xef\xbf\xbd";
    std::size_t room = capacity;
    while (!text.empty()) {
      char* in = const_cast<char*>(text.data());
      char* out = bytes + (capacity - room);
      std::size_t left = text.size();
      const bool invalid = iconv(handle_, &in, &left, &out, &room) == SIZE_MAX && errno == EILSEQ;
      text.remove_prefix(text.size() - left);
      if (!invalid || room < kReplacement.size() || text.size() < unit_bytes_) break;
      room -= kReplacement.copy(out, room);
      text.remove_prefix(unit_bytes_);
    }
    return capacity - room;
  }

 private:
  iconv_t handle_;
  std::size_t unit_bytes_;
};

class Utf8Source final : public ByteFilter {
 public:
  Utf8Source(std::unique_ptr<ByteSource> source, const std::string& encoding)
      : ByteFilter(std::move(source)), converter_(encoding) {}

  bool CutShort() const override { return ends_inside_character_ || ByteFilter::CutShort(); }

 private:
  std::size_t Read(char* bytes, std::size_t capacity) override {
    do {
      std::string_view rest = source().Buffered();
      const std::size_t count = converter_.Convert(rest, bytes, capacity);
      source().Consume(source().Buffered().size() - rest.size());
      if (count > 0) return count;
    } while (source().Fill());
    ends_inside_character_ = !source().Buffered().empty();
    return 0;
  }

  Utf8Converter converter_;
  bool ends_inside_character_ = false;
};

// Whether `head` starts with ASCII letters in 16-bit units, whose letter is at byte `letter_at`.
bool StartsAsUtf16(std::string_view head, std::size_t letter_at) {
  if (head.size() < 16) return false;
  for (std::size_t i = 0; i < 16; i += 2) {
    const auto letter = static_cast<unsigned char>(head[i + letter_at]);
    if (letter < '\t' || letter > '~' || head[i + 1 - letter_at] != '\0') return false;
  }
  return true;
}

std::string EncodingOf(ByteSource& source, const std::string& stated) {
  const std::string_view head = source.Peek(16);
  if (head.starts_with(kByteOrderMark)) return "";
  if (head.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (head.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (head.starts_with("\xff\xfe")) return "UTF-16LE";
  if (head.starts_with("\xfe\xff")) return "UTF-16BE";
  if (!stated.empty()) return stated;
  if (StartsAsUtf16(head, 0)) return "UTF-16LE";
  return StartsAsUtf16(head, 1) ? "UTF-16BE" : "";
}

}  // namespace

std::unique_ptr<ByteSource> DecodeText(std::unique_ptr<ByteSource> source,
                                       const std::string& encoding) {
  if (const std::string actual = EncodingOf(*source, encoding); !actual.empty()) {
    source = std::make_unique<Utf8Source>(std::move(source), actual);
  }
  if (source->Peek(kByteOrderMark.size()).starts_with(kByteOrderMark)) {
    source->Consume(kByteOrderMark.size());
  }
  return source;
}

std::string Windows1252ToUtf8(std::string_view text) {
  std::string converted(3 * text.size(), '\0');
  converted.resize(Utf8Converter("WINDOWS-1252").Convert(text, converted.data(), converted.size()));
  return converted;
}

}  // namespace radartrack
