#include "radartrack/clients/cli/frame/flags.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <utility>

#include "radartrack/clients/cli/frame/command.h"
#include "radartrack/core/formats/text/numbers.h"

namespace radartrack::cli {
namespace {

double FlagNumber(const std::string& text) {
  const std::optional<double> number = ParseNumber(text);
  if (!number) throw UsageError(fmt::format("\"{}\" is not a number", text));
  return *number;
}

}  // namespace

Flag& Flag::Required() {
  required = true;
  return *this;
}

Flag& Flag::Repeatable() {
  repeatable = true;
  return *this;
}

Flag& Flag::Environment(std::string variable) {
  environment = std::move(variable);
  return *this;
}

Flag& Flag::Within(double low, double high) {
  take = [low, high, take_checked = std::move(take)](const std::string& text) {
    const double number = FlagNumber(text);
    if (number < low || number > high) {
      throw UsageError(fmt::format("{} is not from {} to {}", text, low, high));
    }
    take_checked(text);
  };
  return *this;
}

Flag& Flags::AddSwitch(std::string names, bool& target, std::string help) {
  return AddParsed(
      std::move(names), "", [&target](const std::string&) { target = true; }, std::move(help));
}

Flag& Flags::AddParsed(std::string names, std::string value_name,
                       std::function<void(const std::string&)> take, std::string help) {
  flags_.push_back({std::move(names), std::move(value_name), std::move(help), std::move(take)});
  return flags_.back();
}

void Flags::Assign(const std::string& text, double& target) { target = FlagNumber(text); }

std::uint64_t Flags::ParseCount(const std::string& text, std::uint64_t most) {
  std::uint64_t count = 0;
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, count);
  if (error != std::errc() || stop != end || count > most) {
    throw UsageError(fmt::format("\"{}\" is not a whole number from 0 to {}", text, most));
  }
  return count;
}

std::string Flags::ListChoices(std::span<const std::string_view> choices) {
  std::string list;
  for (const std::string_view choice : choices) list.append(list.empty() ? "" : "|").append(choice);
  return list;
}

std::size_t Flags::FindChoice(std::span<const std::string_view> choices, std::string_view text) {
  const auto found = std::ranges::find(choices, text);
  if (found == choices.end()) {
    throw UsageError(fmt::format("\"{}\" is not one of {}", text, ListChoices(choices)));
  }
  return found - choices.begin();
}

}  // namespace radartrack::cli
