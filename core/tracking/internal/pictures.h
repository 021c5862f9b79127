#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "radartrack/core/tracking/internal/sensor_survey.h"
#include "radartrack/core/tracking/internal/timekeeper.h"

namespace radartrack {

// Where a sensor's input goes.
struct Seat {
  std::uint32_t picture = 0;
  std::uint32_t sensor = 0;

  void serialize(auto& archive) { archive(picture, sensor); }
};

// A scene's pictures: one for all the placed sensors, and one for each radar that is not.
//
// Unplaced radars need not share a clock either, so each picture keeps its own. The others learn
// from the busiest only how much time has passed, which lets a silent picture's tracks end.
class Pictures {
 public:
  Pictures() = default;
  explicit Pictures(const SceneConfig& config);

  Seat Join(const SensorSurvey& survey, SceneState& scene);

  std::optional<Rejection> Add(const Plot& plot, std::uint64_t number, Seat seat,
                               SceneState& scene);
  void Add(const SensorPose& pose, Seat seat);
  void Add(const SensorReport& report, Seat seat, SceneState& scene);
  void Tick(double time_s, SceneState& scene);
  void Flush(SceneState& scene);
  void Clear(DeletionReason reason, SceneState& scene);

  std::optional<double> time_s() const;
  std::optional<GeodeticPoint> origin() const;
  const PictureState& StateOf(Seat seat) const {
    return members_[seat.picture].keeper.picture().state();
  }

  void serialize(auto& archive) { archive(members_, latest_, warned_, elapsed_s_, swept_s_); }

 private:
  struct Member {
    Timekeeper keeper;
    // The picture's clock less `elapsed_s_`, as of its latest plot.
    std::optional<double> offset_s;

    void serialize(auto& archive) { archive(keeper, offset_s); }
  };

  void WarnOfUnplaced(const SceneState& scene);
  void Synchronise(std::uint32_t index, SceneState& scene);

  std::vector<Member> members_;  // The scene's own frame comes first.
  std::uint32_t latest_ = 0;     // The one that last moved time on.
  std::uint32_t warned_ = 1;     // The first whose radar has not been called unplaced.
  double elapsed_s_ = 0;
  double swept_s_ = 0;
};

}  // namespace radartrack
