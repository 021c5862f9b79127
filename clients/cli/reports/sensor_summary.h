#pragma once

#include <string>
#include <vector>

#include "radartrack/core/tracking/scene_status.h"

// What the commands say of each sensor's time and alignment.
namespace radartrack::cli {

// `sensor "north"`, or "the sensor" for one with no id.
std::string SensorName(const std::string& id);
// The same, to begin a line.
std::string SensorHeading(const std::string& id);

// A line for each sensor, with its lag, clock offset, losses and estimated biases, and one for the
// scene's wait if there is any.
std::vector<std::string> SummariseSensors(const SceneStatus& status);

// `line` as one line of comment in a TOML file, whatever it holds.
std::string AsComment(std::string line);

}  // namespace radartrack::cli
