#include "radartrack/core/tracking/internal/grouping/grouping_need.h"
#include <fmt/core.h>
#include "radartrack/core/tracking/internal/grouping/neighbours.h"
#include "radartrack/core/tracking/internal/grouping/stillness.h"
#include "radartrack/core/tracking/internal/support/bounds.h"

namespace radartrack {
namespace {

// All are tuned.
//

constexpr double kNeedMemoryScans = 8;
// Moored boats in a harbour give under 0.1 of each, and ships of many plots over 0.4.
constexpr double kShareOfNeighbours = 0.28;
constexpr double kShareUnresolved = 0.35;
// The share of its weight that a plot loses if it proves to be clutter.
constexpr double kClutterDiscount = 0.8;
// Two plots are unresolved within this share of an object's link, and their usual noise.
constexpr double kCloseShare = 0.6;
// Targets under way are in company within this many of an object's links.
constexpr double kCompanyLinks = 1.5;
// The log odds that each plot beyond those shares brings, and those at which grouping starts.
constexpr double kLogOddsAPlot = 2;
constexpr double kLogOddsToGroup = 3;

}  // namespace

void GroupingNeed::DiscountClutter() {
  plots_examined = std::max(
      {std::min(in_threes, plots_examined), unresolved, plots_examined - kClutterDiscount});
}

void GroupingNeed::CountMover(bool in_company) {
  ++movers;
  movers_in_company += in_company ? 1 : 0;
}

double GroupingNeed::LogOdds() const {
  // Neighbours are counted look after look, so the evidence grows only with the root of the plots.
  const auto log_odds = [](double count, double share, double of) {
    return kLogOddsAPlot * (count - share * of) / (1.6 + std::sqrt(of) / 2.5);
  };
  return std::max(
      {log_odds(in_threes, kShareOfNeighbours, plots_examined),
       log_odds(unresolved, kShareUnresolved, plots_examined),
       movers_in_company > 0 ? log_odds(movers_in_company, kShareOfNeighbours, movers) : -kNever});
}

void GroupingNeed::Examine(SensorPlots& plots, Sensor& sensor, const SceneContext& scene,
                           std::span<std::optional<bool>> in_company) {
  const TargetClass& usual = scene.settings.Of(sensor.kind());
  const double link_m = usual.shape.longest_gap_m;
  const double gone_s = std::abs(plots[0].time_s - std::exchange(latest_s, plots[0].time_s));
  const double fading = 1 / (1 + gone_s / (kNeedMemoryScans * sensor.period_s()));
  plots_examined *= fading;
  in_threes *= fading;
  unresolved *= fading;
  movers *= fading;
  movers_in_company *= fading;
  // A radar on a short range scale has finer plots than usual, and tells closer targets apart.
  const double coarseness = Square(std::min(
      1.0, sensor.model().sigma_position_m / SensorModel::Of(sensor.kind()).sigma_position_m));
  const double company_m = kCompanyLinks * usual.shape.link_m * coarseness;
  const std::uint32_t stride = 1 + plots.size() / kMostProbes;
  for (std::uint32_t i = 0; i < plots.size(); i += stride) {
    const Measurement& plot = plots[i];
    int neighbours = 0;
    bool adjacent = false;
    bool close = false;
    std::optional<bool>& company = in_company[plots.IndexOf(i)] = false;
    for (const std::uint32_t j : plots.Near(plot.position_m, 2 * link_m, kMostNeighbours)) {
      if (j == i || !Alike(plot, plots[j], usual)) continue;
      ++neighbours;
      const Vector2 offset_m = plot.position_m - plots[j].position_m;
      if (Length(offset_m) <= company_m) company = true;
      adjacent |= Length(offset_m) <= link_m;
      close |= Length(offset_m) < usual.shape.link_m * kCloseShare &&
               plot.Noise().MahalanobisSquared(offset_m) < Square(kUnusualSigmas);
    }
    // A lone echo of scenery says nothing of how targets show themselves.
    if (!adjacent && sensor.surroundings().indoors && IsStill(plot, sensor)) continue;
    plots_examined += stride;
    // Fours and fives are far rarer among separate targets than threes, and so count for more.
    if (adjacent && neighbours >= 2)
      in_threes += stride * (1 + 2 * coarseness * std::min(neighbours - 2, 2));
    unresolved += close ? stride : 0;
  }
  if (LogOdds() < kLogOddsToGroup) return;
  LearnedSettings learned = sensor.learned();
  learned.grouping = true;
  sensor.Learn(learned, scene.settings);
  scene.Notify(Notice::Kind::kLearned, fmt::format("{} gives several plots for one object, so they "
                                                   "are grouped; grouping = false turns that off",
                                                   sensor.name()));
}

}  // namespace radartrack
