#include "radartrack/core/formats/input_reader.h"

#include <utility>

namespace radartrack {
namespace {

std::uint64_t& CounterOf(ReadReport::Counts& counts, std::string_view what) {
  const auto found = counts.find(what);
  return found != counts.end() ? found->second : counts[std::string(what)];
}

}  // namespace

ReadReport::ReadReport(std::function<void(std::string_view)> warn, bool strict)
    : warn_(std::move(warn)), strict_(strict) {}

std::uint64_t& ReadReport::Read(std::string_view what) { return CounterOf(read_, what); }

std::uint64_t& ReadReport::Skipped(std::string_view what) { return CounterOf(skipped_, what); }

void ReadReport::Lose(std::string_view what, std::string_view detail) {
  ++CounterOf(lost_, what);
  if (strict_) throw FormatError(std::string(detail));
  Warn(detail);
}

void ReadReport::Warn(std::string_view message) const {
  if (warn_) warn_(message);
}

std::optional<double> TimeOf(const Input& input) {
  return std::visit(
      [](const auto& kind) -> std::optional<double> {
        if constexpr (requires { kind.time_s; }) return kind.time_s;
        return std::nullopt;
      },
      input);
}

}  // namespace radartrack
