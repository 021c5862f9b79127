#pragma once

#include <string>
#include <variant>

#include "radartrack/server/access/access.h"
#include "radartrack/server/cluster/cluster_options.h"
#include "radartrack/server/feeds/feeds.h"
#include "radartrack/server/http/http_options.h"
#include "radartrack/server/logging/log.h"
#include "radartrack/server/scenes/scenes.h"

namespace radartrack::server {

struct ServerOptions {
  std::string listen = "127.0.0.1:50051";
  std::string config_file;
  std::string scene_folder;
  HttpOptions http;
  ScenesOptions scenes;
  StorageOptions storage;
  ClusterOptions cluster;
  FeedOptions feeds;
  AccessOptions access;
  LogOptions log;
};

// Reads the command line, and the environment for what it leaves out. After printing the help, the
// version or a mistake, gives the exit code instead.
std::variant<ServerOptions, int> ParseOptions(int argc, const char* const* argv);

}  // namespace radartrack::server
