#pragma once

#include <string>
#include <string_view>

namespace radartrack::filter_arguments {

// `value` to six digits, for a message.
std::string Text(double value);

// Each returns `value`, or throws std::invalid_argument with its name and the rule. All refuse
// NaN and infinity, which would stay in a filter's state for ever.
double Finite(std::string_view name, double value);
double NonNegative(std::string_view name, double value);
double Positive(std::string_view name, double value);

}  // namespace radartrack::filter_arguments
