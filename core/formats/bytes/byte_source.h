#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace radartrack {

// Bytes that arrive in order, behind a buffer that can be looked into. It never waits for more than
// the next byte, so a slow pipe flows, and it never rewinds.
class ByteSource {
 public:
  virtual ~ByteSource() = default;

  // What has arrived and is not yet consumed. It stays valid until the next Fill.
  std::string_view Buffered() const { return {buffer_.data() + start_, end_ - start_}; }
  void Consume(std::size_t count) { start_ += count; }
  // Adds to what is buffered, or returns false at the end. Throws FormatError.
  bool Fill();
  // All that is buffered, which is at least `count` bytes unless the source ends first.
  std::string_view Peek(std::size_t count);

  // Whether Fill may have to wait for a writer.
  virtual bool MayWait() const { return false; }
  // Whether the bytes to come may be slow to arrive, as a pipe's are.
  virtual bool IsLive() const { return MayWait(); }
  // The share that has been consumed, from 0 to 1, if the size is known.
  virtual std::optional<double> FractionRead() const { return std::nullopt; }
  // Whether the source is known to have ended before its true end.
  virtual bool CutShort() const { return false; }

 private:
  // Gives from 1 to `capacity` bytes, or 0 at the end.
  virtual std::size_t Read(char* bytes, std::size_t capacity) = 0;

  std::vector<char> buffer_;
  std::size_t start_ = 0;  // Of what is buffered.
  std::size_t end_ = 0;
  bool ended_ = false;
};

// A source that is made from another's bytes.
class ByteFilter : public ByteSource {
 public:
  explicit ByteFilter(std::unique_ptr<ByteSource> source) : source_(std::move(source)) {}

  bool MayWait() const override { return source_->Buffered().empty() && source_->MayWait(); }
  bool CutShort() const override { return source_->CutShort(); }

 protected:
  ByteSource& source() { return *source_; }

 private:
  std::unique_ptr<ByteSource> source_;
};

// A file or a pipe. The path "-" is standard input.
class FileSource final : public ByteSource {
 public:
  // `on_wait` is called before each read that has to wait. Throws FormatError.
  explicit FileSource(const std::string& path, std::function<void()> on_wait = {});
  FileSource(const FileSource&) = delete;
  FileSource& operator=(const FileSource&) = delete;
  ~FileSource() override;

  bool MayWait() const override;
  bool IsLive() const override { return !FractionRead(); }
  std::optional<double> FractionRead() const override;

 private:
  std::size_t Read(char* bytes, std::size_t capacity) override;

  int descriptor_;
  std::function<void()> on_wait_;
  std::optional<std::uint64_t> size_bytes_;
  std::uint64_t bytes_read_ = 0;
};

// `bytes` must outlive the source.
std::unique_ptr<ByteSource> MemorySource(std::string_view bytes);

}  // namespace radartrack
