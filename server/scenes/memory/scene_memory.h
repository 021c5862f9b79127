#pragma once

#include <cstddef>
#include <memory>
#include <new>
#include <utility>

#include "radartrack/server/scenes/memory/footprint.h"
#include "radartrack/server/scenes/memory/memory_budget.h"

namespace radartrack::server {

// Charges the estimate of one scene's memory to the server's budget. For the scene's strand.
class SceneMemory {
 public:
  explicit SceneMemory(std::shared_ptr<MemoryBudget> budget) : account_(std::move(budget)) {}

  Footprint& footprint() { return footprint_; }
  std::size_t Share() const { return account_.Share(); }

  // Sets aside the room that `growth` could need until Settle, unless that is over its share.
  [[nodiscard]] bool Reserve(const Growth& growth) {
    return account_.Reserve(footprint_.BytesWith(growth));
  }
  // Throws std::bad_alloc unless the other scenes leave `bytes`. Recovery may use all that they
  // leave, so that whatever was admitted under this budget comes back.
  void RequireToRecover(std::size_t bytes) const {
    if (bytes > account_.Available()) throw std::bad_alloc();
  }
  // Charges what the scene needs now, which is nothing once it has stopped `running`.
  void Settle(bool running) { account_.Settle(running ? footprint_.BytesWith() : 0); }

 private:
  Footprint footprint_;
  TrackAccount account_;
};

}  // namespace radartrack::server
