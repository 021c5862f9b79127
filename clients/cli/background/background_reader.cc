#include "radartrack/clients/cli/background/background_reader.h"

#include <exception>
#include <utility>

namespace radartrack::cli {

BackgroundReader::BackgroundReader(std::unique_ptr<InputReader> source)
    : source_(std::move(source)) {}

bool BackgroundReader::Next(Input& input) {
  for (;;) {
    while (!ready_.actions.empty() && ready_.actions.front().before_input == given_) {
      const Action action = std::move(ready_.actions.front());
      ready_.actions.pop_front();
      action.run();
    }
    if (given_ < ready_.size) {
      FetchBeyond<Access::kRead, Input>(ready_.inputs, given_);
      input = ready_.inputs[given_++];
      return true;
    }
    if (ready_.last) return false;
    if (ready_.size == 0) reading_.Start();  // The first batch.
    reading_.Finish();
    std::swap(ready_, filling_);
    given_ = 0;
    if (!ready_.last) reading_.Start();
  }
}

void BackgroundReader::Defer(std::function<void()> action) {
  filling_.actions.push_back({filling_.size, std::move(action)});
}

void BackgroundReader::Fill() {
  Batch& batch = filling_;
  try {
    batch.size = 0;
    while (batch.size < kBatchInputs && source_->Next(batch.inputs[batch.size]))
      FetchBeyond<Access::kWrite, Input>(batch.inputs, ++batch.size);
  } catch (...) {
    Defer([failure = std::current_exception()] { std::rethrow_exception(failure); });
  }
  batch.last = batch.size < kBatchInputs;
}

}  // namespace radartrack::cli
