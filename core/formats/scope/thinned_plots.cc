#include "radartrack/core/formats/scope/thinned_plots.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "radartrack/core/formats/scope/picture_json.h"

namespace radartrack {

void ThinnedPlots::Add(const PlotFate& plot, double offset_s) {
  if (!plot.position_m || !Admits(plot.plot, plot.fate)) return;
  AppendPlotJson(plot, entries_.emplace_back(Entry{plot.plot, plot.fate, offset_s}).json);
  while (entries_.size() > max_plots_) {
    FateCounts kept;
    for (const Entry& entry : entries_) ++kept[entry.fate];
    ++halvings_.counts.at(std::ranges::max_element(kept.counts) - kept.counts.begin());
    std::erase_if(entries_,
                  [this](const Entry& entry) { return !Admits(entry.number, entry.fate); });
  }
}

std::string ThinnedPlots::DescribeThinning() const {
  std::vector<std::string> shares;
  for (std::size_t fate = 0; fate < kFateNames.size(); ++fate) {
    if (const std::uint64_t halvings = halvings_.counts.at(fate); halvings > 0)
      shares.push_back(
          fmt::format("1 in {:.0f} {} plots", std::exp2(halvings), kFateNames.at(fate)));
  }
  return fmt::to_string(fmt::join(shares, ", "));
}

// Every fourth number would be the same targets in each scan, so the numbers are scattered first.
bool ThinnedPlots::Admits(std::uint64_t number, Fate fate) const {
  constexpr std::uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;
  return std::cmp_greater_equal(std::countl_zero((number + 1) * kGoldenRatio), halvings_[fate]);
}

}  // namespace radartrack
