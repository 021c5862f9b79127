#include "radartrack/server/feeds/feed_address.h"

#include <fmt/core.h>

#include <charconv>
#include <stdexcept>

#include "radartrack/core/formats/asterix/source.h"

namespace radartrack::server {
namespace {

// The rule that the setting breaks, or nothing.
std::string_view ApplyFeedSetting(std::string_view key, std::string_view value, bool incoming,
                                  FeedAddress& feed) {
  if (value.empty()) return "a setting is KEY=VALUE";
  if (key == "scene") {
    feed.scene = value;
  } else if (key == "interface") {
    feed.interface = value;
  } else if (key == "from" && incoming) {
    feed.from.emplace_back(value);
  } else if (key == "id" && !incoming) {
    const std::optional<std::uint16_t> id = asterix::ParseSource(value);
    if (!id) return "an id is SAC/SIC, each from 0 to 255";
    feed.id = *id;
  } else if (key == "ttl" && !incoming) {
    std::uint8_t ttl = 0;
    const auto [end, error] = std::from_chars(value.begin(), value.end(), ttl);
    if (error != std::errc() || end != value.end()) return "a ttl is from 0 to 255";
    feed.ttl = ttl;
  } else {
    return incoming ? "the settings are scene, interface and from"
                    : "the settings are scene, interface, id and ttl";
  }
  return {};
}

}  // namespace

FeedAddress ParseFeedAddress(std::string_view flag, std::string_view text) {
  std::size_t comma = text.find(',');
  FeedAddress feed{ParseAddress(flag, text.substr(0, comma))};
  while (comma != std::string_view::npos) {
    text.remove_prefix(comma + 1);
    comma = text.find(',');
    const std::string_view setting = text.substr(0, comma);
    const std::size_t equals = setting.find('=');
    const std::string_view rule =
        ApplyFeedSetting(setting.substr(0, equals),
                         equals == std::string_view::npos ? "" : setting.substr(equals + 1),
                         flag == kAsterixInFlag, feed);
    if (!rule.empty()) {
      throw std::runtime_error(fmt::format("{} has \"{}\", but {}", flag, setting, rule));
    }
  }
  return feed;
}

}  // namespace radartrack::server
