#pragma once

#include <string_view>

namespace radartrack {

// The scope as one HTML document that fetches nothing. With a packed Recording between its two
// parts it is a report. With nothing between them it shows the server that served it.
struct ScopePage {
  std::string_view before_recording;
  std::string_view after_recording;
  // Allows the page's own script and style, by their hashes, and requests to its own server.
  std::string_view content_security_policy;
};

extern const ScopePage kScopePage;

}  // namespace radartrack
