#include "radartrack/core/formats/scene/scene_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include "radartrack/core/formats/input_reader.h"
#include "radartrack/core/formats/text/csv_cells.h"
#include "radartrack/core/formats/text/encoding.h"
#include "radartrack/core/formats/text/line_reader.h"

namespace radartrack {
namespace {

constexpr std::size_t kMaxSceneBytes = 16 << 20;
constexpr std::size_t kMaxDotsInKey = 100;

// An upper bound on the dots in any key of a line. Only in a plain list of numbers is there sure to
// be none between the first comma and the end.
std::size_t MostDotsInKey(std::string_view line) {
  if (Trim(line).starts_with('#')) return 0;
  const std::size_t last = line.find_last_of("=\"'");
  const std::size_t end = line.find(',', last == std::string_view::npos ? 0 : last);
  return std::ranges::count(line.substr(0, end), '.');
}

std::size_t EditDistance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t i = 1; i < row.size(); ++i) {
      const std::size_t replaced = diagonal + (letter == to[i - 1] ? 0 : 1);
      diagonal = std::exchange(row[i], std::min({row[i] + 1, row[i - 1] + 1, replaced}));
    }
  }
  return row.back();
}

}  // namespace

std::string ReadSceneText(std::unique_ptr<ByteSource> source) {
  const ReadReport report;
  LineReader lines(DecodeText(std::move(source), ""), report);
  std::string text;
  for (Line line; lines.Next(line);) {
    if (!line.fault.empty()) throw FormatError(fmt::format("line {}: {}", line.number, line.fault));
    if (MostDotsInKey(line.text) > kMaxDotsInKey) {
      throw FormatError(fmt::format("line {}: it has more than the limit of {} dots outside a list",
                                    line.number, kMaxDotsInKey));
    }
    text.append(line.text).append("\n");
    if (text.size() > kMaxSceneBytes) {
      throw FormatError(fmt::format("it is larger than the limit of {} bytes", kMaxSceneBytes));
    }
  }
  return text;
}

std::string SuggestKey(std::string_view key, std::span<const std::string_view> known) {
  const std::string normal = NormalName(key.substr(0, 100));
  const auto distance = [&](std::string_view candidate) {
    return candidate.starts_with(normal + "_") ? 1 : EditDistance(normal, candidate);
  };
  const std::string_view nearest = std::ranges::min(known, {}, distance);
  if (distance(nearest) <= 1 + nearest.size() / 5) return fmt::format("did you mean {}?", nearest);
  std::string advice = "the keys here are";
  for (const std::string_view candidate : known) advice.append(" ").append(candidate).append(",");
  advice.pop_back();
  return advice;
}

}  // namespace radartrack
