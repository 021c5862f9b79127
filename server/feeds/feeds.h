#pragma once

#include <memory>
#include <string>
#include <vector>

namespace radartrack::server {

class Access;
class Metrics;
class Scenes;

// Each is an address with settings, as FeedAddress describes.
struct FeedOptions {
  std::vector<std::string> asterix_in;
  std::vector<std::string> cat062_out;
  bool in_cluster = false;  // Whether other servers may take the scenes over.
};

// The server's UDP side: ASTERIX into scenes, and their tracks out as CAT062. Each direction has a
// thread of its own while this exists, if it is used.
class Feeds {
 public:
  // `scenes` and `metrics` must outlive this. Throws std::runtime_error that names the flag.
  Feeds(const FeedOptions& options, Scenes& scenes, const Access& access, Metrics& metrics);
  ~Feeds();

 private:
  class Implementation;
  std::unique_ptr<Implementation> implementation_;
};

}  // namespace radartrack::server
