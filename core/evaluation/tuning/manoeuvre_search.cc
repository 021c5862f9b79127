#include "radartrack/core/evaluation/tuning/manoeuvre_search.h"

#include <algorithm>
#include <vector>

namespace radartrack::tuning {
namespace {

// What a wild innovation costs, and so does a plot that is no longer tracked.
constexpr double kWorstCost = 16;
// A smaller saving than this share is as likely to be chance.
constexpr double kLeastSaving = 0.002;
constexpr int kMostDoublings = 10;

std::vector<const Link*> LinksByPlot(const TrackedLog& log, std::size_t plots) {
  std::vector<const Link*> links(plots);
  for (const TrackedSensor& sensor : log.sensors) {
    for (const Chain& chain : sensor.chains) {
      for (const Link& link : chain) links[*link.plot->number] = &link;
    }
  }
  return links;
}

// Every run is judged on the reference's plots and in its sigmas, so that a run gains nothing by
// expecting large innovations or by dropping the hard plots.
double InnovationCost(const TrackedLog& log, const std::vector<const Link*>& reference) {
  const std::vector<const Link*> links = LinksByPlot(log, reference.size());
  double cost = 0;
  for (std::size_t plot = 0; plot < links.size(); ++plot) {
    if (reference[plot] == nullptr) continue;
    if (links[plot] == nullptr) {
      cost += kWorstCost;
      continue;
    }
    const double across = links[plot]->innovation_m.x / reference[plot]->innovation_sigma_m.x;
    const double along = links[plot]->innovation_m.y / reference[plot]->innovation_sigma_m.y;
    cost += std::min(kWorstCost, across * across + along * along);
  }
  return cost;
}

}  // namespace

double SearchManoeuvreNoise(std::span<const Input> inputs, SceneConfig config,
                            const TrackedLog& reference) {
  const std::vector<const Link*> reference_links = LinksByPlot(reference, inputs.size());
  const double first_mps2 = *reference.options.manoeuvre_noise_mps2;
  double best_mps2 = first_mps2;
  double best_cost = InnovationCost(reference, reference_links);
  for (const double factor : {2.0, 0.5}) {
    for (int step = 0; step < kMostDoublings; ++step) {
      config.tracker.manoeuvre_noise_mps2 = best_mps2 * factor;
      if (Validate(config)) break;
      const double cost = InnovationCost(TrackLog(inputs, config), reference_links);
      if (cost >= best_cost * (1 - kLeastSaving)) break;
      best_cost = cost;
      best_mps2 *= factor;
    }
    if (best_mps2 != first_mps2) break;
  }
  return best_mps2;
}

}  // namespace radartrack::tuning
