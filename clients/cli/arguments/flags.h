#pragma once

#include <CLI/App.hpp>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace radartrack::cli {

// Refuses a number outside these bounds, which are inclusive.
CLI::Validator Within(double low, double high);

// Declares a command's flags to CLI11, and reads their values itself. CLI11 would take "010" for
// octal, "nan" for a number and "-1" for the largest count.
//
// `names` is such as "-o,--output", or "LOG" for a positional argument, and `value_name` is shown
// in the help. A target keeps its value if its flag is absent, and must outlive the parsing.
class Flags {
 public:
  explicit Flags(CLI::App& app) : app_(app) {}

  void AddSwitch(const std::string& names, bool& target, const std::string& help);

  // `target` is a string or a number, or an optional or vector of one. A vector's flag repeats.
  template <typename Target>
  CLI::Option* Add(const std::string& names, const std::string& value_name, Target& target,
                   const std::string& help) {
    CLI::Option* option = AddParsed(
        names, value_name, [&target](const std::string& text) { Assign(text, target); }, help);
    if constexpr (requires { target.emplace_back(); }) {
      option->take_all();
      if (option->get_positional()) option->expected(1, -1)->allow_extra_args();
    }
    return option;
  }

  // Sets a string, an enumeration or an optional one from `choices`, which are the enumeration's
  // names in order, and must outlive the parsing.
  template <typename Target>
  CLI::Option* AddChoice(const std::string& names, std::span<const std::string_view> choices,
                         Target& target, const std::string& help) {
    const auto take = [&target, choices](const std::string& text) {
      const std::size_t index = FindChoice(choices, text);
      if constexpr (std::same_as<Target, std::string>) {
        target = choices[index];
      } else if constexpr (std::is_enum_v<Target>) {
        target = static_cast<Target>(index);
      } else {
        target = static_cast<typename Target::value_type>(index);
      }
    };
    return AddParsed(names, ListChoices(choices), take, help);
  }

  // `take` is called with each value. Whatever it throws is reported as a wrong command line.
  CLI::Option* AddParsed(const std::string& names, const std::string& value_name,
                         const std::function<void(const std::string&)>& take,
                         const std::string& help);

 private:
  static void Assign(const std::string& text, std::string& target) { target = text; }
  static void Assign(const std::string& text, double& target);
  template <std::integral Integer>
  static void Assign(const std::string& text, Integer& target) {
    target = static_cast<Integer>(ParseCount(text, std::numeric_limits<Integer>::max()));
  }
  template <typename Value>
  static void Assign(const std::string& text, std::optional<Value>& target) {
    Assign(text, target.emplace());
  }
  template <typename Value>
  static void Assign(const std::string& text, std::vector<Value>& target) {
    Assign(text, target.emplace_back());
  }

  static std::uint64_t ParseCount(const std::string& text, std::uint64_t most);
  static std::string ListChoices(std::span<const std::string_view> choices);
  static std::size_t FindChoice(std::span<const std::string_view> choices, std::string_view text);

  CLI::App& app_;
};

}  // namespace radartrack::cli
