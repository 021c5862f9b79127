#include "radartrack/core/tracking/internal/settings/rule_checker.h"

#include <fmt/core.h>

#include <utility>

namespace radartrack {

void RuleChecker::Require(bool holds, std::string_view field, std::string problem) {
  if (!holds && !broken_) broken_ = {field, std::move(problem)};
}

void RuleChecker::Refuse(std::string_view field, double value, Bounds bounds) {
  Require(false, field,
          fmt::format("is {}, but must be from {} to {}", value, bounds.low, bounds.high));
}

void RuleChecker::RefuseLength(std::string_view field, std::size_t bytes, double most) {
  Require(false, field, fmt::format("has {} bytes, but the limit is {}", bytes, most));
}

}  // namespace radartrack
