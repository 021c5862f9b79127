#include "radartrack/clients/cli/background/background_writer.h"

#include <span>
#include <utility>
#include <vector>

#include "radartrack/clients/cli/background/background_job.h"

namespace radartrack::cli {
namespace {

class BackgroundWriter final : public TrackWriter {
 public:
  explicit BackgroundWriter(std::unique_ptr<TrackWriter> writer) : writer_(std::move(writer)) {}

  void Write(const TrackUpdate& update) override {
    FetchBeyond<Access::kWrite, TrackUpdate>(filling_, filled_);
    filling_[filled_++] = update;
    if (filled_ < filling_.size()) return;
    writing_.Finish();
    std::swap(filling_, full_);
    filled_ = 0;
    writing_.Start();
  }

  void Flush() override {
    CatchUp();
    writer_->Flush();
  }

  void Finish() override {
    CatchUp();
    writer_->Finish();
  }

 private:
  static constexpr std::size_t kBatchUpdates = 4096;

  void WriteAll(std::span<const TrackUpdate> updates) {
    for (std::size_t i = 0; i < updates.size(); ++i) {
      FetchBeyond<Access::kRead>(updates, i);
      writer_->Write(updates[i]);
    }
  }

  void CatchUp() {
    writing_.Finish();
    WriteAll(std::span(filling_).first(std::exchange(filled_, 0)));
  }

  std::unique_ptr<TrackWriter> writer_;
  std::vector<TrackUpdate> filling_ = std::vector<TrackUpdate>(kBatchUpdates);
  std::size_t filled_ = 0;
  std::vector<TrackUpdate> full_ = filling_;
  BackgroundJob writing_{[this] { WriteAll(full_); }};  // Last, so that it ends first.
};

}  // namespace

std::unique_ptr<TrackWriter> WriteInBackground(std::unique_ptr<TrackWriter> writer) {
  if (!HasSecondCore()) return writer;
  return std::make_unique<BackgroundWriter>(std::move(writer));
}

}  // namespace radartrack::cli
