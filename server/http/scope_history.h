#pragma once

#include <string>

#include "radartrack/server/http/message.h"
#include "radartrack/server/scenes/executor.h"
#include "radartrack/server/scenes/scenes.h"

namespace radartrack::server {

class Peers;

// Gives the scope a page of a scene's past updates or events, as server/scope/live_history.js reads
// it. A query may wait for the store or for the scene's owner, so it runs apart from the HTTP
// thread.
class ScopeHistory {
 public:
  // `scenes` and `peers`, which may be null, must outlive it.
  ScopeHistory(const Scenes& scenes, Peers* peers) : scenes_(scenes), peers_(peers) {}

  // The body is empty if the query fails. Throws Refusal.
  HttpResponse Answer(const v1::GetHistoryRequest& request, const std::string& authorization);

 private:
  const Scenes& scenes_;
  Peers* peers_;
  ThreadPool thread_{1};
};

}  // namespace radartrack::server
