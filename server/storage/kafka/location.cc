#include "radartrack/server/storage/kafka/location.h"

#include <algorithm>
#include <cctype>
#include <cstdlib>

namespace radartrack::cluster {

std::string CheckName(const std::string& name) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '-' || c == '_';
  };
  const bool valid = !name.empty() && name.size() <= 200 && std::ranges::all_of(name, is_plain);
  return valid ? "" : "must be 1 to 200 letters, digits, - and _";
}

std::optional<Location> ParseUrl(std::string_view text) {
  constexpr std::string_view kScheme = "kafka://";
  if (!text.starts_with(kScheme)) return std::nullopt;
  text.remove_prefix(kScheme.size());
  const std::size_t slash = std::min(text.find('/'), text.size());
  Location location{.brokers = std::string(text.substr(0, slash))};
  if (slash + 1 < text.size()) location.name = text.substr(slash + 1);
  if (const char* file = std::getenv("RADARTRACK_KAFKA_CONFIG")) location.settings_file = file;
  return location;
}

}  // namespace radartrack::cluster
