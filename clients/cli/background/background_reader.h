#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <memory>
#include <vector>

#include "radartrack/clients/cli/background/background_job.h"
#include "radartrack/core/formats/input_reader.h"

namespace radartrack::cli {

// Reads a batch ahead on a second core. Inputs, an error and deferred actions all come out of Next
// in the order in which they arose, so that what a command prints does not depend on timing.
class BackgroundReader final : public InputReader {
 public:
  // `source` must never wait for more to be written, as a pipe does.
  explicit BackgroundReader(std::unique_ptr<InputReader> source);

  bool Next(Input& input) override;

  // For the source to call while it reads: Next does `action` before it gives the coming input.
  void Defer(std::function<void()> action);
  // Leaves the source alone until the next call of Next.
  void Pause() { reading_.Finish(); }

 private:
  static constexpr std::size_t kBatchInputs = 8192;

  struct Action {
    std::size_t before_input = 0;
    std::function<void()> run;
  };
  struct Batch {
    std::vector<Input> inputs = std::vector<Input>(kBatchInputs);
    std::size_t size = 0;
    std::deque<Action> actions;
    bool last = false;
  };

  void Fill();

  std::unique_ptr<InputReader> source_;
  Batch ready_;
  std::size_t given_ = 0;
  Batch filling_;
  BackgroundJob reading_{[this] { Fill(); }};  // Last, so that it ends first.
};

}  // namespace radartrack::cli
