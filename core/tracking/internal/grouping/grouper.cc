#include "radartrack/core/tracking/internal/grouping/grouper.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include "radartrack/core/tracking/internal/grouping/neighbours.h"
#include "radartrack/core/tracking/internal/grouping/stillness.h"

namespace radartrack {
namespace {

// All are tuned.
//
// The variance of a mean range rate falls no lower than this share of one plot's.
constexpr double kLeastRangeRateShare = 0.25;
// Some error is common to all of a group's plots, and does not average out.
constexpr double kCommonErrorShare = 0.02;
// Scenery is this much denser where its plots are than over the spots around them.
constexpr double kSceneryBunching = 1.5;
// Below this share of an object's link in a second, a track may be standing still.
constexpr double kCrawlLinksASecond = 0.15;

// The mean of a group's plots, with the noise of a mean. It also sets the group's spread.
Measurement MeanOf(Group& group, const Network& network, const ObjectShape& shape) {
  // Sums are taken about the first plot, so that they keep their precision.
  const Measurement& origin = *group.members.front();
  Scatter scatter;
  double time_s = 0;
  double range_rates = 0;
  double range_rate_sum_mps = 0;
  double heights = 0;
  double height_sum_m = 0;
  Codes codes;
  for (const Measurement* plot : group.members) {
    scatter.Add(plot->position_m - origin.position_m, 1);
    time_s += plot->time_s - origin.time_s;
    if (plot->has_range_rate()) {
      ++range_rates;
      range_rate_sum_mps += plot->range_rate_mps;
    }
    if (plot->has_height()) {
      ++heights;
      height_sum_m += plot->height_m;
    }
    if (plot->codes != Codes{}) codes = plot->codes;
  }
  const double count = scatter.plots;
  const Vector2 mean_m = origin.position_m + scatter.Mean();
  Measurement mean = *std::ranges::min(group.members, {}, [&](const Measurement* plot) {
    return Dot(plot->position_m - mean_m, plot->position_m - mean_m);
  });
  if (count > 1) group.spread_m2 = (count / (count - 1)) * scatter.Spread() - mean.Noise();

  const Echo* echo = group.owner != kNoSlot ? network.tracks[group.owner].echo() : nullptr;
  const Covariance2& extent = echo != nullptr ? echo->extent() : group.spread_m2;
  const double share = (1 + kCommonErrorShare * (count - 1)) / count;
  // The line of sight turns with the move from the nearest plot to the mean.
  const Vector2 from_sensor_m = mean.ground_range_m * mean.line_of_sight + mean_m - mean.position_m;
  if (Length(from_sensor_m) > 0) mean.line_of_sight = (1 / Length(from_sensor_m)) * from_sensor_m;
  mean.plot_count = group.members.size();
  mean.time_s = origin.time_s + time_s / count;
  mean.position_m = mean_m;
  mean.along_variance_m2 =
      share * (mean.along_variance_m2 + std::max(0.0, extent.Along(mean.line_of_sight)));
  mean.across_variance_m2 = share * (mean.across_variance_m2 +
                                     std::max(0.0, extent.Along(Clockwise(mean.line_of_sight))));
  if (mean.has_range_rate()) {
    mean.range_rate_mps = range_rate_sum_mps / range_rates;
    mean.range_rate_variance =
        std::max(share, kLeastRangeRateShare) * RangeRateSpread(mean, 0, 0, shape);
  }
  if (mean.has_height()) {
    mean.height_m = height_sum_m / heights;
    if (!mean.has_altitude) mean.height_variance_m2 += Square(shape.width_m / 4);
  }
  if (mean.codes == Codes{}) mean.codes = codes;
  return mean;
}

}  // namespace

GroupedSlice Grouper::GroupPlots(const Slice& given, Network& network, const SceneContext& scene) {
  const bool groups = !given.plots.empty() && network.sensors[given.plots[0].sensor].groups();
  const Slice slice = groups ? place_order_.Of(given) : given;
  records_.resize(network.sensors.size());
  means_.clear();
  stationary_.clear();
  remainders_.clear();
  members_.clear();
  in_company_.clear();
  bool any = false;
  for (std::uint32_t i = 0; i < network.sensors.size() && !slice.plots.empty(); ++i) {
    Sensor& sensor = network.sensors[i];
    const bool undecided =
        !sensor.config().grouping && sensor.shape().extended && sensor.scan.scans;
    if (!sensor.groups() && !undecided) continue;
    members_.reserve(slice.plots.size());  // Groups point into it, so it must not move.
    indices_.clear();
    for (std::uint32_t index = 0; index < (sensor.rotating() ? slice.plots.size() : slice.settled);
         ++index) {
      if (slice.plots[index].sensor == i && slice.plots[index].plot_count > 0)
        indices_.push_back(index);
    }
    if (!indices_.empty()) {
      plots_.Index(slice.plots, indices_);
      in_company_.resize(slice.plots.size());
      if (SuppressesScenery(sensor, scene.settings)) {
        records_[i].own_velocity.Observe(plots_, sensor, scene);
      } else {
        sensor.own_velocity_mps = {};
      }
      if (undecided) records_[i].need.Examine(plots_, sensor, scene, in_company_);
      if (sensor.groups()) GroupSensor(slice, network, scene.settings);
    }
    any |= sensor.groups();
  }
  if (!any) return {slice};
  in_company_.clear();  // The plots are about to change places.

  for (const Measurement& plot : slice.plots) {
    if (!network.sensors[plot.sensor].groups() && plot.plot_count > 0) means_.push_back({plot});
  }
  std::ranges::sort(means_, {}, [](const Mean& mean) {
    return std::tuple(mean.plot.time_s, mean.plot.sensor, mean.plot.position_m.x, mean.plot.number);
  });
  grouped_.clear();
  groups_.clear();
  for (const Mean& mean : means_) {
    grouped_.push_back(mean.plot);
    groups_.push_back(mean.group);
  }
  const std::size_t settled =
      std::ranges::upper_bound(grouped_, slice.end_s, {}, &Measurement::time_s) - grouped_.begin();
  return {{slice.begin_s, slice.end_s, grouped_, settled}, groups_, remainders_, stationary_};
}

std::span<const Slot> Grouper::PartScenery(const Slice& slice, std::span<const Slot> owners,
                                           Network& network) {
  Sensor& sensor = network.sensors[plots_[0].sensor];
  SceneryMap& map = records_[plots_[0].sensor].scenery;
  const double crawl_mps = kCrawlLinksASecond * sensor.shape().link_m;
  // A sensor on the move sees all its scenery afresh, so a map is of no use to it.
  const bool mapped = Length(sensor.posed_velocity_mps() + sensor.own_velocity_mps) < 2 * crawl_mps;
  if (!mapped) map = {};
  map.Look(sensor);

  // A plot at rest is scenery, unless a target that has stopped or is crossing is its likelier
  // cause.
  const auto is_scenery = [&](std::uint32_t place) {
    const Measurement& plot = plots_[place];
    if (!MayBeScenery(plot, sensor)) return false;
    const Track* owner = owners[place] != kNoSlot ? &network.tracks[owners[place]] : nullptr;
    const Rest* rest =
        owner != nullptr && owner->echo() != nullptr ? &owner->echo()->rest : nullptr;
    const bool stopped = rest != nullptr && rest->may_stop();
    if (!mapped) return !stopped;
    const bool claimed =
        stopped || (rest != nullptr && owner->misses <= 1 &&
                    std::abs(Dot(rest->velocity_mps, Clockwise(plot.line_of_sight))) > crawl_mps);
    if (IsStill(plot, sensor) && (!claimed || map.Holds(plot) || (!stopped && map.young())))
      map.Add(plot);
    return map.Holds(plot) ||
           kSceneryBunching * map.DensityAround(plot) > (claimed ? claims_.DensityAt(place) : 0);
  };

  owners_.clear();
  for (std::uint32_t place = 0; place < plots_.size(); ++place) {
    if (!is_scenery(place)) {
      indices_[owners_.size()] = indices_[place];
      owners_.push_back(owners[place]);
    } else if (indices_[place] < slice.settled) {
      stationary_.push_back(&plots_[place]);
      plots_[place].plot_count = 0;
    }
  }
  sensor.scenery_share += 0.1 * (1 - 1.0 * owners_.size() / indices_.size() - sensor.scenery_share);
  if (owners_.size() < indices_.size()) {
    indices_.resize(owners_.size());
    plots_.Index(slice.plots, indices_);
  }
  return owners_;
}

void Grouper::GroupSensor(const Slice& slice, Network& network, const Settings& settings) {
  std::span<const Slot> owners = claims_.Find(plots_, network, settings);
  if (SuppressesScenery(network.sensors[plots_[0].sensor], settings))
    owners = PartScenery(slice, owners, network);
  if (owners.empty()) return;
  const std::span<const std::uint32_t> labels = clusters_.Label(plots_, owners, network, settings);

  // A counting sort by label, which keeps each group's members in time order.
  const std::uint32_t first = members_.size();
  members_.resize(first + plots_.size());
  places_.assign(plots_.size(), 0);
  for (const std::uint32_t label : labels) ++places_[label];
  std::exclusive_scan(places_.begin(), places_.end(), places_.begin(), first);
  for (std::uint32_t i = 0; i < plots_.size(); ++i) members_[places_[labels[i]]++] = &plots_[i];

  for (std::uint32_t label = 0, begin = first; label < plots_.size(); begin = places_[label++]) {
    if (places_[label] == begin) continue;
    Group group{.members = std::span(members_).subspan(begin, places_[label] - begin),
                .owner = owners[label]};
    Measurement mean = MeanOf(group, network, network.sensors[plots_[0].sensor].shape());
    // A group that begins in this slice takes its later plots out of the next.
    const bool settled = group.members.front() < slice.plots.data() + slice.settled;
    if (settled) {
      mean.time_s = std::min(mean.time_s, slice.end_s);
      for (const Measurement* member : group.members)
        slice.plots[member - slice.plots.data()].plot_count = 0;
    }
    if (group.owner == kNoSlot ||
        !network.tracks.bound(group.owner).Closed(mean.sensor, mean.time_s)) {
      means_.push_back({mean, group});
    } else if (settled) {
      remainders_.push_back(group);
    }
  }
}

void Grouper::NoteClutter(const Slice& slice, std::span<const Match> matches,
                          const Network& network) {
  for (std::size_t i = 0; i < slice.settled; ++i) {
    const std::uint32_t sensor = slice.plots[i].sensor;
    // In a sensor's first scan no plot is near a track.
    if (matches[i].slot == kNoSlot && network.sensors[sensor].clutter.scans() > 2)
      records_[sensor].need.DiscountClutter();
    if (matches[i].slot == kNoSlot || i >= in_company_.size() || !in_company_[i]) continue;
    const HorizontalFilter& filter = network.tracks[matches[i].slot].horizontal;
    if (filter.vv.MahalanobisSquared(filter.velocity) > Square(kPlainSigmas))
      records_[sensor].need.CountMover(*in_company_[i]);
  }
}

double Grouper::NeedLogOdds(const Measurement& plot, const Sensor& sensor) const {
  const GroupingNeed& need = records_[plot.sensor].need;
  return sensor.config().grouping || !sensor.shape().extended || need.plots_examined == 0
             ? -kNever
             : need.LogOdds();
}

}  // namespace radartrack
