#pragma once

#include <string>
#include <vector>

namespace radartrack::cli {

// Places values along one side of a chart, and chooses round ones to label.
class ChartAxis {
 public:
  struct Tick {
    double pixel = 0;
    std::string label;
  };

  // Shows `low` at `first_pixel` and `high` at `last_pixel`. An empty range is widened.
  ChartAxis(double low, double high, double first_pixel, double last_pixel, bool logarithmic);

  double Pixel(double value) const;
  // At most about `count` of them.
  std::vector<Tick> Ticks(int count) const;

 private:
  double low_;  // Logarithms, on a logarithmic axis.
  double high_;
  double first_pixel_;
  double last_pixel_;
  bool logarithmic_;
};

}  // namespace radartrack::cli
