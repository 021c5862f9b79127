#include "radartrack/server/logging/faults.h"

#include <utility>

#include "radartrack/server/logging/log.h"

namespace radartrack::server {

void Faults::Set(Fault fault) {
  const std::scoped_lock lock(mutex_);
  if (fault.words.empty()) {
    if (const auto ended = faults_.extract(fault.kind))
      LogInfo("recovered from: " + ended.mapped().words);
    return;
  }
  const auto [held, is_new] = faults_.try_emplace(fault.kind);
  if (is_new) LogError(fault.words);
  held->second = std::move(fault);
}

std::vector<Faults::Fault> Faults::List() const {
  const std::scoped_lock lock(mutex_);
  std::vector<Fault> faults;
  faults.reserve(faults_.size());
  for (const auto& [kind, fault] : faults_) faults.push_back(fault);
  return faults;
}

}  // namespace radartrack::server
