#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "radartrack/clients/cli/arguments/flags.h"
#include "radartrack/core/filters/gain_design.h"

namespace radartrack::cli {

// The names used in flags, from FilterOrder::kAlpha up.
inline constexpr auto kFilterOrderNames =
    std::to_array<std::string_view>({"alpha", "alpha-beta", "alpha-beta-gamma"});

// The three ways to choose gains: by an index, by two noises, or by hand. The functions that read
// them throw UsageError.
struct GainFlags {
  std::optional<double> index;
  std::optional<double> manoeuvre_noise;
  std::optional<double> measurement_noise;
  std::optional<double> alpha;
  std::optional<double> beta;
  std::optional<double> gamma;
  std::optional<GammaConvention> gamma_convention;

  void Declare(Flags& flags);

  bool operator==(const GainFlags&) const = default;

  // Checks that exactly one of the ways is used, and used whole.
  void RequireOneWay() const;

  // The tracking index at an interval, unless the gains are given by hand.
  double IndexAt(double interval_s) const;

  // Gains given by hand, if they are stable and those of `order`. Warns if they amplify noise.
  Gains ByHand(std::optional<FilterOrder> order) const;
};

std::string_view Name(FilterOrder order);

// For people: "α = 0.5, β = 0.2".
std::string Describe(const Gains& gains);

}  // namespace radartrack::cli
