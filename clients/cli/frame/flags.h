#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace radartrack::cli {

// One flag or positional argument, as a command declares it.
struct Flag {
  std::string names;       // "-o,--output", or "LOG" for a positional argument.
  std::string value_name;  // As shown in the help: "FILE". Empty for a switch.
  std::string help;
  // Called with each value. Whatever it throws is reported as a wrong command line.
  std::function<void(const std::string&)> take;
  bool required = false;
  bool repeatable = false;
  std::string environment;

  Flag& Required();
  Flag& Repeatable();
  // Names the variable that gives the value when the flag is absent.
  Flag& Environment(std::string variable);
  // Refuses a number outside these bounds, which are inclusive.
  Flag& Within(double low, double high);
};

// A command's flags. Only main.cc hands them to CLI11, which is slow to compile.
//
// A target keeps its value if its flag is absent, and must outlive the parsing.
class Flags {
 public:
  Flag& AddSwitch(std::string names, bool& target, std::string help);

  // `target` is a string or a number, or an optional or vector of one. A vector's flag repeats.
  template <typename Target>
  Flag& Add(const std::string& names, const std::string& value_name, Target& target,
            const std::string& help) {
    Flag& flag = AddParsed(
        names, value_name, [&target](const std::string& text) { Assign(text, target); }, help);
    flag.repeatable = requires { target.emplace_back(); };
    return flag;
  }

  // Sets an enumeration, or an optional one, from `choices`: its names in order, which must last.
  template <typename Target>
  Flag& AddChoice(const std::string& names, std::span<const std::string_view> choices,
                  Target& target, const std::string& help) {
    return AddParsed(
        names, ListChoices(choices),
        [&target, choices](const std::string& text) { Choose(FindChoice(choices, text), target); },
        help);
  }

  Flag& AddParsed(std::string names, std::string value_name,
                  std::function<void(const std::string&)> take, std::string help);

  const std::deque<Flag>& all() const { return flags_; }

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

  template <typename Enum>
  static void Choose(std::size_t index, Enum& target) {
    target = static_cast<Enum>(index);
  }
  template <typename Enum>
  static void Choose(std::size_t index, std::optional<Enum>& target) {
    target = static_cast<Enum>(index);
  }

  static std::uint64_t ParseCount(const std::string& text, std::uint64_t most);
  static std::string ListChoices(std::span<const std::string_view> choices);
  static std::size_t FindChoice(std::span<const std::string_view> choices, std::string_view text);

  std::deque<Flag> flags_;
};

}  // namespace radartrack::cli
