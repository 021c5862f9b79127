#include "radartrack/clients/cli/filtering/gain_flags.h"

#include <fmt/core.h>

#include "radartrack/clients/cli/arguments/command.h"
#include "radartrack/clients/cli/output/console.h"

namespace radartrack::cli {
namespace {

constexpr auto kGammaConventionNames =
    std::to_array<std::string_view>({"gamma/2T2", "gamma/T2", "2gamma/T2"});

}  // namespace

void GainFlags::Declare(Flags& flags) {
  flags.Add("--index", "LAMBDA", index, "The tracking index")->check(Within(0, 1e100));
  flags
      .Add("--manoeuvre-noise", "SIGMA", manoeuvre_noise,
           "The target's random acceleration, such as in m/s^2")
      ->check(Within(0, 1e30));
  flags.Add("--measurement-noise", "SIGMA", measurement_noise, "The sensor's noise, such as in m")
      ->check(Within(1e-30, 1e30));
  flags.Add("--alpha", "GAIN", alpha, "The position gain, by hand");
  flags.Add("--beta", "GAIN", beta, "The velocity gain, by hand");
  flags.Add("--gamma", "GAIN", gamma, "The acceleration gain, by hand");
  flags.AddChoice("--gamma-convention", kGammaConventionNames, gamma_convention,
                  "What --gamma means: the acceleration gains this times the residual");
}

void GainFlags::RequireOneWay() const {
  const bool by_noise = manoeuvre_noise || measurement_noise;
  const bool by_hand = alpha || beta || gamma || gamma_convention;
  if (index.has_value() + by_noise + by_hand != 1) {
    throw UsageError(
        "choose the gains in one way: by --index, by --manoeuvre-noise and --measurement-noise, or "
        "by --alpha, --beta and --gamma");
  }
  if (by_noise && !(manoeuvre_noise && measurement_noise)) {
    throw UsageError("give both --manoeuvre-noise and --measurement-noise");
  }
  if (by_hand && !alpha) throw UsageError("gains given by hand need --alpha");
  if (gamma.value_or(0) != 0 && !gamma_convention) {
    throw UsageError(
        "--gamma has three meanings, so it needs --gamma-convention: gamma/2T2 (radartrack and "
        "kalbee), gamma/T2, or 2gamma/T2 (filterpy's k)");
  }
}

double GainFlags::IndexAt(double interval_s) const {
  return index ? *index : TrackingIndex(*manoeuvre_noise, *measurement_noise, interval_s);
}

Gains GainFlags::ByHand(std::optional<FilterOrder> order) const {
  const GammaConvention convention = gamma_convention.value_or(GammaConvention::kOverTwoTSquared);
  const Gains gains = HandGains(*alpha, beta.value_or(0), gamma.value_or(0), convention);
  if (const auto broken = BrokenStabilityRule(gains, convention)) throw UsageError(*broken);
  if (order && *order != OrderOf(gains)) {
    throw UsageError(fmt::format("--filter is {}, but the gains given are those of an {} filter",
                                 Name(*order), Name(OrderOf(gains))));
  }
  if (const auto warning = NoiseWarning(gains)) PrintWarning(*warning);
  return gains;
}

std::string_view Name(FilterOrder order) {
  return kFilterOrderNames[static_cast<std::size_t>(order) - 1];
}

std::string Describe(const Gains& gains) {
  std::string text = fmt::format("α = {:.4g}", gains.alpha);
  if (gains.beta != 0) text += fmt::format(", β = {:.4g}", gains.beta);
  if (gains.gamma != 0) text += fmt::format(", γ = {:.4g} as γ/(2T²)", gains.gamma);
  return text;
}

}  // namespace radartrack::cli
