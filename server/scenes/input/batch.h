#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "radartrack/core/tracking/input.h"
#include "radartrack/server/scenes/refusal.h"

namespace radartrack::v1 {
class IngestResponse;
}  // namespace radartrack::v1

namespace radartrack::server {

// A v1::IngestRequest, decoded.
struct Batch {
  std::string scene;
  std::string producer_id;
  std::uint64_t sequence = 0;
  bool recorded = false;
  std::vector<Input> inputs;
  std::string encoded;  // The request as it came, which is also how it is stored.
};

// Throws Refusal if the request is malformed or past a limit. Its inputs are not judged.
Batch DecodeBatch(std::string encoded);
// A batch of live inputs that no producer sent.
Batch MakeBatch(std::vector<Input> inputs);

std::size_t CountPlots(std::span<const Input> inputs);

// A stream of batches. Each gets one answer, in order, on the scene's strand.
class Producer {
 public:
  virtual ~Producer() = default;

  virtual void Acknowledge(const v1::IngestResponse& acknowledgement) = 0;
  // The batch was not applied, and no later one of this stream will be. If one were, the refused
  // batch would be taken for a duplicate when it was sent again.
  virtual void Refuse(const Refusal& refusal) = 0;

 private:
  friend class Admission;
  std::optional<Refusal> refusal_;
};

}  // namespace radartrack::server
