#include "radartrack/clients/cli/arguments/flags.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "radartrack/clients/cli/arguments/command.h"
#include "radartrack/core/formats/text/numbers.h"

namespace radartrack::cli {

CLI::Validator Within(double low, double high) {
  const auto check = [low, high](const std::string& text) {
    const double number = ParseNumber(text).value_or(low);  // Assign refuses what is no number.
    if (number >= low && number <= high) return std::string();
    return fmt::format("{} is not from {} to {}", text, low, high);
  };
  return {check, ""};
}

void Flags::AddSwitch(const std::string& names, bool& target, const std::string& help) {
  app_.add_flag_callback(
      names, [&target] { target = true; }, help);
}

CLI::Option* Flags::AddParsed(const std::string& names, const std::string& value_name,
                              const std::function<void(const std::string&)>& take,
                              const std::string& help) {
  const auto take_all = [names, take](const CLI::results_t& values) {
    try {
      for (const std::string& value : values) take(value);
    } catch (const std::exception& error) {
      throw UsageError(fmt::format("{}: {}", names, error.what()));
    }
    return true;
  };
  CLI::Option* option = app_.add_option(names, CLI::callback_t(take_all), help);
  return option->get_positional() ? option : option->type_name(value_name);
}

void Flags::Assign(const std::string& text, double& target) {
  const std::optional<double> number = ParseNumber(text);
  if (!number) throw UsageError(fmt::format("\"{}\" is not a number", text));
  target = *number;
}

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
