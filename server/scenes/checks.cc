#include "radartrack/server/scenes/checks.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <stdexcept>

#include "radartrack/core/formats/text/utf8.h"
#include "radartrack/proto/conversion.h"
#include "radartrack/server/scenes/refusal.h"
#include "radartrack/server/storage/recording/database.h"

namespace radartrack::server {

void CheckSceneName(std::string_view name) {
  if (name.size() > kMaxNameBytes) {
    throw Refusal(Refusal::Kind::kInvalid,
                  fmt::format("the scene name has {} bytes, but the limit is {}", name.size(),
                              kMaxNameBytes));
  }
  const auto is_control = [](unsigned char byte) { return byte < 0x20 || byte == 0x7f; };
  if (name.empty() || std::ranges::any_of(name, is_control) || !IsUtf8(name)) {
    throw Refusal(Refusal::Kind::kInvalid,
                  "a scene name must be UTF-8 text, not empty and without control characters");
  }
}

void CheckConfig(const SceneConfig& config) {
  if (const auto error = Validate(config)) {
    throw Refusal(Refusal::Kind::kInvalid, fmt::format("{} {}", error->key, error->problem));
  }
}

// It is tried on an empty twin, since it must be stored before the real tracker may see it.
void CheckAdjustment(const Tracker& tracker, const SceneConfig& config) {
  SceneConfig running = tracker.config();
  running.origin = tracker.Status().origin;
  try {
    Tracker(running, {}).Adjust(config);
  } catch (const std::invalid_argument& error) {
    throw Refusal(Refusal::Kind::kInvalid, error.what());
  }
}

void RefuseIfNotStored(const std::function<void()>& write) {
  try {
    write();
  } catch (const recording::StorageError& error) {
    throw Refusal(Refusal::Kind::kStorage,
                  fmt::format("the server cannot write to its data folder: {}", error.what()));
  }
}

std::uint64_t ParsePageToken(const std::string& token) {
  std::uint64_t number = 0;
  const char* end = token.data() + token.size();
  const auto [stop, error] = std::from_chars(token.data(), end, number);
  if (stop != end || error == std::errc::result_out_of_range) {
    throw Refusal(Refusal::Kind::kInvalid, "page_token is not one that this server gave");
  }
  return number;
}

}  // namespace radartrack::server
