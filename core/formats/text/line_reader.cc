#include "radartrack/core/formats/text/line_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <utility>

#include "radartrack/core/formats/text/encoding.h"
#include "radartrack/core/formats/text/utf8.h"

namespace radartrack {
namespace {

constexpr std::size_t kMaxHeldBytes = 4 * kMaxLineBytes;
constexpr std::string_view kLineTooLong = "it is longer than the limit of 1048576 bytes";
static_assert(kMaxLineBytes == 1048576);

// The place of the first line ending at or after `from`, or the size of `text`. It searches a
// stretch at a time, so that a file with only one kind of ending is not searched to its end.
std::size_t FindLineEnding(std::string_view text, std::size_t from) {
  constexpr std::size_t kStretchBytes = 512;
  for (; from < text.size(); from += kStretchBytes) {
    const std::string_view stretch = text.substr(from, kStretchBytes);
    const std::size_t line_feed = stretch.find('\n');
    const std::size_t ending = std::min(line_feed, stretch.substr(0, line_feed).find('\r'));
    if (ending != std::string_view::npos) return from + ending;
  }
  return text.size();
}

bool IsAscii(std::string_view text) {
  std::uint64_t bits = 0;
  if (text.size() < sizeof bits) {
    for (const unsigned char byte : text) bits |= byte;
    return bits < 0x80;
  }
  // A word at a time. The last word overlaps the one before it.
  for (std::size_t at = 0; at < text.size(); at += sizeof bits) {
    std::uint64_t word = 0;
    std::memcpy(&word, &text[std::min(at, text.size() - sizeof word)], sizeof word);
    bits |= word;
  }
  return (bits & 0x8080'8080'8080'8080) == 0;
}

}  // namespace

LineReader::LineReader(std::unique_ptr<ByteSource> source, const ReadReport& report)
    : source_(std::move(source)), report_(report) {}

bool LineReader::Next(Line& line) {
  if (held_.empty()) return Read(line);
  text_ = std::move(held_.front().text);
  line = {text_, held_.front().number, held_.front().fault};
  held_bytes_ -= text_.size();
  held_.pop_front();
  return true;
}

bool LineReader::Peek(std::size_t ahead, Line& line) {
  while (held_.size() <= ahead) {
    if (held_bytes_ > kMaxHeldBytes || !Read(line)) return false;
    held_.push_back({std::string(line.text), line.number, line.fault});
    held_bytes_ += line.text.size();
  }
  line = {held_[ahead].text, held_[ahead].number, held_[ahead].fault};
  return true;
}

bool LineReader::Read(Line& line) {
  if (std::exchange(after_carriage_return_, false) && source_->Peek(1).starts_with('\n')) {
    source_->Consume(1);
  }
  line = {.number = lines_read_ + 1};
  std::size_t length = 0;
  do {
    length = FindLineEnding(source_->Buffered(), length);
    if (length > kMaxLineBytes) {
      line.fault = kLineTooLong;
      source_->Consume(std::exchange(length, 0));
    }
  } while (length == source_->Buffered().size() && source_->Fill());

  const std::string_view bytes = source_->Buffered();
  const bool terminated = length < bytes.size();
  if (bytes.empty() && line.fault.empty()) return false;
  if (!terminated && source_->CutShort()) line.fault = "the file is cut off in the middle of it";
  after_carriage_return_ = terminated && bytes[length] == '\r';
  source_->Consume(length + (terminated ? 1 : 0));
  ++lines_read_;

  if (line.fault.empty()) line.text = bytes.substr(0, length);
  if (!IsAscii(line.text)) Tidy(line);
  return true;
}

void LineReader::Tidy(Line& line) {
  // Files that were joined end to end have a mark at each joint.
  if (line.text.starts_with(kByteOrderMark)) line.text.remove_prefix(kByteOrderMark.size());
  if (IsUtf8(line.text)) return;
  if (!std::exchange(warned_of_encoding_, true)) {
    report_.Warn(fmt::format(
        "line {} is not UTF-8, and is read as Windows-1252; --encoding names another code page",
        line.number));
  }
  text_ = Windows1252ToUtf8(line.text);
  line.text = text_;
}

}  // namespace radartrack
