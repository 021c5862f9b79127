#pragma once

#include <cstddef>
#include <deque>
#include <string>
#include <vector>

#include "radartrack/server/scenes/input/input_queue.h"
#include "radartrack/server/scenes/input/producer_ledger.h"
#include "radartrack/server/scenes/memory/scene_memory.h"
#include "radartrack/server/scenes/report_board.h"

namespace radartrack::server {

// Decides which of a scene's waiting batches are let in, and answers those that are not. For the
// scene's strand. All that it is given must outlive it.
class Admission {
 public:
  Admission(const std::string& scene, InputQueue& queue, SceneMemory& memory, ReportBoard& board)
      : scene_(scene), queue_(queue), memory_(memory), board_(board) {}

  // Gives the number of batches, from the front of `waiting`, that fit in memory and in a commit of
  // `max_bytes`. It reserves their memory, and marks the duplicates. Throws Refusal if none fits.
  std::size_t Admit(std::deque<QueuedBatch>& waiting, const ProducerLedger& producers,
                    std::size_t max_bytes);
  // Takes the first of `waiting` away, and tells its producer why.
  void RejectFirst(std::deque<QueuedBatch>& waiting, const Refusal& refusal);
  // Counts the plots of a source that cannot be told. Any thread may call it.
  void Drop(const std::vector<Input>& inputs);

 private:
  const std::string& scene_;
  InputQueue& queue_;
  SceneMemory& memory_;
  ReportBoard& board_;
};

}  // namespace radartrack::server
