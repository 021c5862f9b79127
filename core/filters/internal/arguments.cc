#include "radartrack/core/filters/internal/arguments.h"

#include <array>
#include <charconv>
#include <cmath>
#include <stdexcept>

namespace radartrack::filter_arguments {
namespace {

double Require(bool holds, std::string_view name, double value, std::string_view rule) {
  if (holds && std::isfinite(value)) return value;
  throw std::invalid_argument(
      std::string(name).append(" is ").append(Text(value)).append(", but must be ").append(rule));
}

}  // namespace

std::string Text(double value) {
  std::array<char, 32> text{};
  return {text.data(),
          std::to_chars(text.data(), &text.back(), value, std::chars_format::general, 6).ptr};
}

double Finite(std::string_view name, double value) { return Require(true, name, value, "finite"); }

double NonNegative(std::string_view name, double value) {
  return Require(value >= 0, name, value, "finite and at least 0");
}

double Positive(std::string_view name, double value) {
  return Require(value > 0, name, value, "finite and above 0");
}

}  // namespace radartrack::filter_arguments
