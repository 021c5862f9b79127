#include "radartrack/core/evaluation/simulation/observer.h"

#include <fmt/core.h>

#include <array>

#include "radartrack/core/evaluation/simulation/adsb_receiver.h"
#include "radartrack/core/evaluation/simulation/radar.h"

namespace radartrack::simulation {
namespace {

std::string CallsignOf(std::uint64_t target) {
  constexpr std::array kOperators = {"SIM", "TST", "RDR", "DMO", "TRK"};
  return fmt::format("{}{}", kOperators[target % kOperators.size()], 100 + target * 37 % 9899);
}

// Multiplying by an odd number gives each target its own address.
std::uint32_t AddressOf(std::uint64_t target) { return (target + 1) * 0x3779B1 & 0xFFFFFF; }

}  // namespace

bool Observer::Covers(const Target& target) const {
  const Vector3 offset_m = site_.Offset(target.position_m);
  return std::hypot(offset_m.x, offset_m.y) <= sensor_.max_range_m;
}

Target Observer::Relative(Target target, double time_s) const {
  target.position_m.x -= time_s * sensor_.velocity_mps.x;
  target.position_m.y -= time_s * sensor_.velocity_mps.y;
  return target;
}

Vector3 Observer::RelativeVelocity(Vector3 velocity_mps) const {
  return {velocity_mps.x - sensor_.velocity_mps.x, velocity_mps.y - sensor_.velocity_mps.y,
          velocity_mps.z};
}

SimulatedBias Observer::BiasAt(double time_s) const {
  const auto drifted = [&](double SimulatedBias::*part) {
    return sensor_.bias.*part + sensor_.drift_per_hour.*part * time_s / 3600;
  };
  return {drifted(&SimulatedBias::range_m), drifted(&SimulatedBias::azimuth_deg),
          drifted(&SimulatedBias::time_s)};
}

Echo Observer::EchoAt(double time_s) const {
  return {.arrival_s = time_s + sensor_.delay_s,
          .plot = {.time_s = Rounded(time_s + BiasAt(time_s).time_s, 1e4), .sensor = sensor_.id}};
}

void Observer::Identify(const Target& target, Plot& plot, Random& random) const {
  if (sensor_.height == HeightReport::kAltitude) {
    plot.altitude_m = Rounded(target.position_m.z + random.Normal(sensor_.sigma_altitude_m), 10);
  }
  if (sensor_.identity == IdentityReport::kNone) return;
  const auto garbled = [&](std::uint32_t value, std::uint32_t bits) {
    return random.Chance(sensor_.garble_probability) ? value ^ (1U << random.Below(bits)) : value;
  };
  plot.mode_a = garbled(target.mode_a, 12);
  plot.mode_s = garbled(AddressOf(target.id), 24);
  plot.callsign = CallsignOf(target.id);
}

std::unique_ptr<Observer> MakeObserver(const Scenario& scenario, std::size_t index,
                                       const Random& random) {
  if (scenario.sensors[index].kind == SimulatedKind::kAdsb) {
    return std::make_unique<AdsbReceiver>(scenario, index, random);
  }
  return std::make_unique<Radar>(scenario, index, random);
}

}  // namespace radartrack::simulation
