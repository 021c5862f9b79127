#include "radartrack/clients/cli/filtering/svg_chart.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <ranges>
#include <set>
#include <string_view>
#include <utility>

#include "radartrack/clients/cli/filtering/chart_axis.h"
#include "radartrack/clients/cli/output/console.h"

namespace radartrack::cli {
namespace {

constexpr double kChartWidth = 900;
constexpr double kPanelLeft = 92;
constexpr double kPanelRight = 868;
constexpr std::size_t kMostMarks = 120;

constexpr std::string_view kChartStyle = R"(<style>
text{font:12px system-ui,"Helvetica Neue",Arial,sans-serif;fill:#4b5563}
.title{font-size:19px;font-weight:600;fill:#111827}
.heading{font-size:14px;font-weight:600;fill:#111827}
.middle{text-anchor:middle}.end{text-anchor:end}
path{fill:none;stroke-linecap:round;stroke-linejoin:round}
.grid{stroke:#e8eaee}.frame{fill:none;stroke:#b6bcc6}
.line{stroke:#0b62c4;stroke-width:1.7}.marks{stroke:#0b62c4;stroke-width:5}
.dots{stroke:#e08a1e;stroke-width:3.6;opacity:.8}
.guide{stroke:#4b5563;stroke-dasharray:4 5}
</style>
)";

std::string SvgText(double x, double y, std::string_view classes, std::string_view text) {
  std::string escaped;
  for (const char letter : Printable(text)) {
    const bool markup = letter == '<' || letter == '>' || letter == '&';
    escaped += markup ? fmt::format("&#{};", static_cast<int>(letter)) : std::string(1, letter);
  }
  return fmt::format("<text x='{:.1f}' y='{:.1f}' class='{}'>{}</text>\n", x, y, classes, escaped);
}

std::string SvgPath(std::string_view style, std::string_view data) {
  return fmt::format("<path class='{}' d='{}'/>\n", style, data);
}

std::string_view StyleClass(ChartSeries::Style style) {
  if (style == ChartSeries::Style::kDots) return "dots";
  return style == ChartSeries::Style::kGuide ? "guide" : "line";
}

bool IsDrawable(const Vector2& point) { return std::isfinite(point.x) && std::isfinite(point.y); }

// One dot for each small square that has any.
std::string DotData(const std::vector<Vector2>& pixels) {
  std::set<std::pair<long, long>> taken;
  std::string data;
  for (const Vector2& pixel : pixels) {
    if (IsDrawable(pixel) &&
        taken.emplace(std::lround(pixel.x / 2), std::lround(pixel.y / 2)).second) {
      data += fmt::format("M{:.1f} {:.1f}h0", pixel.x, pixel.y);
    }
  }
  return data;
}

// Through the highest and the lowest point in each column of pixels.
std::string LineData(const std::vector<Vector2>& pixels) {
  std::string data;
  char command = 'M';
  for (auto first = pixels.begin(); first != pixels.end();) {
    if (!IsDrawable(*first)) {
      command = 'M';
      ++first;
      continue;
    }
    const auto end = std::find_if(
        first, pixels.end(), [&first](const Vector2& pixel) { return pixel.x - first->x >= 0.5; });
    auto top = first;
    auto bottom = first;
    for (auto pixel = first; pixel != end; ++pixel) {
      if (pixel->y < top->y) top = pixel;
      if (pixel->y > bottom->y) bottom = pixel;
    }
    for (const auto pixel : std::set{top, bottom}) {
      data += fmt::format("{}{:.1f} {:.1f}", std::exchange(command, 'L'), pixel->x, pixel->y);
    }
    if (!std::all_of(first, end, IsDrawable)) command = 'M';
    first = end;
  }
  return data;
}

std::string DrawSeries(const ChartSeries& series, const ChartAxis& x, const ChartAxis& y) {
  std::vector<Vector2> pixels = series.points;
  for (Vector2& pixel : pixels) pixel = {x.Pixel(pixel.x), y.Pixel(pixel.y)};
  if (series.style == ChartSeries::Style::kDots) return SvgPath("dots", DotData(pixels));
  const bool marked =
      series.style == ChartSeries::Style::kMarkedLine && pixels.size() <= kMostMarks;
  return SvgPath(StyleClass(series.style), LineData(pixels)) +
         (marked ? SvgPath("marks", DotData(pixels)) : "");
}

std::pair<ChartAxis, ChartAxis> FitAxes(const ChartPanel& panel, double top) {
  constexpr double kHuge = std::numeric_limits<double>::max();
  Vector2 low{kHuge, kHuge};
  Vector2 high{-kHuge, -kHuge};
  for (const ChartSeries& series : panel.series) {
    for (const Vector2& point : series.points) {
      if (!IsDrawable(point)) continue;
      low = {std::min(low.x, point.x), std::min(low.y, point.y)};
      high = {std::max(high.x, point.x), std::max(high.y, point.y)};
    }
  }
  if (low.x > high.x) low = high = {1, 0};
  const double margin = 0.07 * (high.y - low.y);
  return {ChartAxis(low.x, high.x, kPanelLeft, kPanelRight, panel.logarithmic_x),
          ChartAxis(low.y - margin, high.y + margin, top + panel.height, top, false)};
}

std::string DrawLegend(const ChartPanel& panel, double y) {
  constexpr double kLetterWidth = 6.4;
  std::string svg;
  double right = kPanelRight;
  for (const ChartSeries& series : std::views::reverse(panel.series)) {
    if (series.name.empty()) continue;
    const double left = right - kLetterWidth * static_cast<double>(series.name.size());
    const bool dots = series.style == ChartSeries::Style::kDots;
    svg += SvgText(left, y, "", series.name);
    svg += SvgPath(StyleClass(series.style), fmt::format("M{:.1f} {}{}", left - 28, y - 4,
                                                         dots ? "m4 0h0m8 0h0m8 0h0" : "h22"));
    right = left - 42;
  }
  return svg;
}

std::string DrawPanel(const ChartPanel& panel, double top) {
  const auto [x, y] = FitAxes(panel, top);
  const double bottom = top + panel.height;
  std::string svg = SvgText(kPanelLeft, top - 10, "heading", panel.title);
  svg += DrawLegend(panel, top - 10);
  for (const ChartAxis::Tick& tick : x.Ticks(12)) {
    svg += SvgPath("grid", fmt::format("M{:.1f} {}V{}", tick.pixel, top, bottom));
    svg += SvgText(tick.pixel, bottom + 17, "middle", tick.label);
  }
  for (const ChartAxis::Tick& tick : y.Ticks(static_cast<int>(panel.height / 24))) {
    svg += SvgPath("grid", fmt::format("M{} {:.1f}H{}", kPanelLeft, tick.pixel, kPanelRight));
    svg += SvgText(kPanelLeft - 7, tick.pixel + 4, "end", tick.label);
  }
  svg +=
      SvgPath("frame", fmt::format("M{0} {1}H{2}V{3}H{0}Z", kPanelLeft, top, kPanelRight, bottom));
  svg += SvgText((kPanelLeft + kPanelRight) / 2, bottom + 36, "middle", panel.x_label);
  svg += fmt::format("<g transform='rotate(-90)'>{}</g>\n",
                     SvgText(-(top + bottom) / 2, 24, "middle", panel.y_label));
  for (const ChartSeries& series : panel.series) svg += DrawSeries(series, x, y);
  return svg;
}

}  // namespace

std::string DrawChart(const std::string& title, const std::string& subtitle,
                      const std::vector<ChartPanel>& panels) {
  std::string body =
      SvgText(kPanelLeft, 34, "title", title) + SvgText(kPanelLeft, 55, "", subtitle);
  double bottom = 66;
  for (const ChartPanel& panel : panels) {
    body += DrawPanel(panel, bottom + 32);
    bottom += 32 + panel.height + 48;
  }
  return fmt::format(
      "<svg xmlns='http://www.w3.org/2000/svg' width='{0}' height='{1}' viewBox='0 0 {0} {1}'>\n"
      "{2}<rect width='100%' height='100%' fill='white'/>\n{3}</svg>\n",
      kChartWidth, bottom + 6, kChartStyle, body);
}

}  // namespace radartrack::cli
