#include "radartrack/server/scenes/input/admission.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "radartrack/server/logging/log.h"

namespace radartrack::server {

std::size_t Admission::Admit(std::deque<QueuedBatch>& waiting, const ProducerLedger& producers,
                             std::size_t max_bytes) {
  if (const auto& first = waiting.front().producer; first && first->refusal_) {
    throw Refusal(Refusal::Kind::kLimit, "an earlier batch was refused");
  }
  const std::size_t share = memory_.Share();
  std::map<std::string_view, std::uint64_t> last_in_group;
  std::size_t count = 0;
  Growth growth;
  std::size_t bytes = 0;
  for (QueuedBatch& queued : waiting) {
    if (queued.producer && queued.producer->refusal_) break;
    bytes += queued.batch.encoded.size();
    if (count > 0 && bytes > max_bytes) break;
    if (const std::string& id = queued.batch.producer_id; !id.empty()) {
      std::uint64_t& last = last_in_group.try_emplace(id, producers.LastOf(id)).first->second;
      queued.duplicate = queued.batch.sequence <= last;
      last = std::max(last, queued.batch.sequence);
    }
    Growth grown = growth;
    if (!queued.duplicate) memory_.footprint().Foresee(queued.batch.inputs, grown);
    if (memory_.footprint().BytesWith(grown) > share) break;
    growth = std::move(grown);
    ++count;
  }
  // The reservation fails if another scene has grown since the share was read.
  if (count > 0) return memory_.Reserve(growth) ? count : Admit(waiting, producers, max_bytes);

  const std::string reason = fmt::format(
      "scene {:?} has {} tracks and waiting plots and {} sensors, and {} more plots and their "
      "sensors could take it past its {} MB of the server's memory budget: send smaller batches, "
      "lower tracker.max_tracks or tracker.max_sensors, or give the server more memory",
      scene_, memory_.footprint().tracks_and_waiting_plots(), memory_.footprint().sensors(),
      CountPlots(waiting.front().batch.inputs), share / 1'000'000);
  LogWarning("memory " + scene_, reason);
  board_.Change([](SceneReport& report) { ++report.batches_over_budget; });
  throw Refusal(Refusal::Kind::kLimit, reason);
}

void Admission::RejectFirst(std::deque<QueuedBatch>& waiting, const Refusal& refusal) {
  const QueuedBatch& queued = waiting.front();
  queue_.Release(queued.batch);
  if (const auto& producer = queued.producer) {
    if (!producer->refusal_) producer->refusal_ = refusal;
    producer->Refuse(*producer->refusal_);
  } else {
    Drop(queued.batch.inputs);
  }
  waiting.pop_front();
}

void Admission::Drop(const std::vector<Input>& inputs) {
  board_.Change([&](SceneReport& report) { report.plots_dropped += CountPlots(inputs); });
}

}  // namespace radartrack::server
