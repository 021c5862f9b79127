#pragma once

namespace radartrack {

// One axis of a target, in any unit of length or angle, that unit a second, and a second squared.
struct KinematicState {
  double position = 0;
  double velocity = 0;
  double acceleration = 0;

  bool operator==(const KinematicState&) const = default;
};

// `state` an interval later. `known_acceleration`, such as a commanded one, acts through the
// interval on top of the state's own, and does not become part of it.
constexpr KinematicState Extrapolate(const KinematicState& state, double interval_s,
                                     double known_acceleration = 0) {
  const double gained_velocity = (state.acceleration + known_acceleration) * interval_s;
  return {state.position + (state.velocity + gained_velocity / 2) * interval_s,
          state.velocity + gained_velocity, state.acceleration};
}

}  // namespace radartrack
