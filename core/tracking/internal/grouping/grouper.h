#pragma once

#include <vector>
#include "radartrack/core/tracking/internal/association/match.h"
#include "radartrack/core/tracking/internal/grouping/claims.h"
#include "radartrack/core/tracking/internal/grouping/clusters.h"
#include "radartrack/core/tracking/internal/grouping/grouping_need.h"
#include "radartrack/core/tracking/internal/grouping/own_velocity.h"
#include "radartrack/core/tracking/internal/grouping/place_order.h"
#include "radartrack/core/tracking/internal/grouping/scenery_map.h"
#include "radartrack/core/tracking/internal/time/slice.h"
#include "radartrack/core/tracking/internal/tracks/grouped_slice.h"

namespace radartrack {

// Turns each object's plots in a slice into one: their mean, with the noise of a mean.
//
// Tracks group first, as in TI's gtrack and in random-matrix trackers, since no one radius both
// keeps a long ship whole and keeps moored boats apart.
class Grouper {
 public:
  struct SensorRecord {
    GroupingNeed need;
    OwnVelocity own_velocity;
    SceneryMap scenery;
  };

  // The result is valid until the next call.
  GroupedSlice GroupPlots(const Slice& given, Network& network, const SceneContext& scene);

  // Learns from the slice's matches which of its plots were near no track, and which were under
  // way.
  void NoteClutter(const Slice& slice, std::span<const Match> matches, const Network& network);

  // The log odds that the sensor is about to be grouped, which makes a new track a likely part.
  double NeedLogOdds(const Measurement& plot, const Sensor& sensor) const;

 private:
  friend struct Schema<Grouper>;

  struct Mean {
    Measurement plot;
    Group group;
  };

  // Takes the scenery out of one sensor's plots, and gives the owners of the rest.
  std::span<const Slot> PartScenery(const Slice& slice, std::span<const Slot> owners,
                                    Network& network);
  void GroupSensor(const Slice& slice, Network& network, const Settings& settings);

  std::vector<SensorRecord> records_;

  std::vector<std::optional<bool>> in_company_;  // For each plot of the slice that was examined.
  PlaceOrder place_order_;
  SensorPlots plots_;
  Claims claims_;
  Clusters clusters_;
  std::vector<std::uint32_t> indices_;
  std::vector<std::uint32_t> places_;  // For each label, where its group's next member goes.
  std::vector<const Measurement*> members_;
  std::vector<const Measurement*> stationary_;
  std::vector<Slot> owners_;
  std::vector<Group> remainders_;
  std::vector<Group> groups_;
  std::vector<Mean> means_;
  std::vector<Measurement> grouped_;
};

}  // namespace radartrack
