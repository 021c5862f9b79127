#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace radartrack::cluster {

inline constexpr int kDefaultPartitions = 32;

// Where a cluster keeps its scenes.
struct Location {
  std::string brokers;
  std::string name = "radartrack";
  std::string settings_file;

  std::string log_topic() const { return name + ".log"; }
  std::string servers_topic() const { return name + ".servers"; }
};

// What is wrong with a cluster's name, or nothing.
std::string CheckName(const std::string& name);

// Reads kafka://BROKERS or kafka://BROKERS/NAME, and takes the settings file from
// RADARTRACK_KAFKA_CONFIG. Gives nothing for any other text.
std::optional<Location> ParseUrl(std::string_view text);

}  // namespace radartrack::cluster
