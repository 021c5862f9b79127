#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "radartrack/core/geometry/coordinates.h"

namespace radartrack::cli {

struct ChartSeries {
  enum class Style : std::uint8_t {
    kLine,        // What the filter gave.
    kMarkedLine,  // The same, with a dot at each point if there is room.
    kDots,        // What it was given.
    kGuide,       // A dashed line to compare with.
  };

  std::string name;  // In the legend, unless empty.
  Style style = Style::kLine;
  std::vector<Vector2> points;  // By rising x. One that is not finite breaks a line.
};

struct ChartPanel {
  std::string title;
  std::string x_label;
  std::string y_label;
  std::vector<ChartSeries> series;  // Later ones are drawn on top.
  bool logarithmic_x = false;
  double height = 200;
};

// A self-contained SVG picture of `panels`, one above another. Points that would hide each other
// are left out, so its size is bounded however long the series are.
std::string DrawChart(const std::string& title, const std::string& subtitle,
                      const std::vector<ChartPanel>& panels);

}  // namespace radartrack::cli
