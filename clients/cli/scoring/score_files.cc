#include "radartrack/clients/cli/scoring/score_files.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <map>
#include <set>
#include <utility>

#include "radartrack/clients/cli/output/console.h"
#include "radartrack/core/formats/text/csv_reader.h"
#include "radartrack/core/formats/text/wording.h"
#include "radartrack/core/formats/tracks/status_names.h"

namespace radartrack::cli {
namespace {

bool IsScoredHeader(std::span<const std::string_view> cells) {
  return std::ranges::any_of(cells, [](std::string_view cell) {
    return NormalName(cell) == "target" || NormalName(cell) == "track_id";
  });
}

// A CsvReader that stops at the first fault.
class StrictTable {
 public:
  StrictTable(const std::string& path, const TextOptions& options)
      : report_(PrintWarning, /*strict=*/true), csv_(path, options, report_, IsScoredHeader) {}

  CsvReader& csv() { return csv_; }

  [[noreturn]] void Refuse(std::size_t column, std::string_view rule) const {
    throw FormatError(fmt::format("line {}: {} is {}, but must be {}", csv_.line(),
                                  csv_.columns()[column], Quoted(csv_.cells()[column]), rule));
  }

  double Number(std::size_t column) {
    const auto number = csv_.Number(column);
    if (!number) Refuse(column, "a number");
    if (std::abs(*number) > 1e18) Refuse(column, "from -1e18 to 1e18");
    return *number;
  }

  std::uint64_t Count(std::size_t column) {
    const double number = Number(column);
    if (number < 0 || number != std::floor(number)) Refuse(column, "a whole number from 0");
    return static_cast<std::uint64_t>(number);
  }

  std::uint64_t NameNumber(std::size_t column) {
    if (csv_.cells()[column].empty()) Refuse(column, "a name or a number");
    return names_.try_emplace(std::string(csv_.cells()[column]), names_.size()).first->second;
  }

  bool Filled(std::optional<std::size_t> column) const {
    return column && !IsMissing(csv_.cells()[*column]);
  }

 private:
  ReadReport report_;
  CsvReader csv_;
  std::map<std::string, std::uint64_t> names_;
};

struct StateColumns {
  explicit StateColumns(const CsvReader& csv)
      : time(csv.Require("time_s")),
        x(csv.Require("x_m")),
        y(csv.Require("y_m")),
        vx(csv.Require("vx_mps")),
        vy(csv.Require("vy_mps")) {}

  template <typename State>
  void Read(StrictTable& table, State& state) const {
    state.position_m = {table.Number(x), table.Number(y)};
    state.velocity_mps = {table.Number(vx), table.Number(vy)};
  }

  std::size_t time, x, y, vx, vy;
};

void WithTable(const std::string& path, const TextOptions& options,
               const std::function<void(StrictTable&)>& read) {
  try {
    StrictTable table(path, options);
    read(table);
  } catch (const FormatError& error) {
    if (std::string_view(error.what()).starts_with(path + ": ")) throw;
    throw FormatError(fmt::format("{}: {}", path, error.what()));
  }
}

TrackStatus StatusIn(StrictTable& table, std::size_t column) {
  const auto status = ParseTrackStatus(NormalName(table.csv().cells()[column]));
  if (!status) table.Refuse(column, kTrackStatusChoices);
  return *status;
}

}  // namespace

Truth ReadTruth(const std::string& path, const TextOptions& options) {
  std::vector<TruthState> truth;
  std::vector<std::string> names;
  WithTable(path, options, [&](StrictTable& table) {
    const StateColumns columns(table.csv());
    const std::size_t target = table.csv().Require("target");
    std::set<std::pair<double, std::uint64_t>> seen;
    while (table.csv().Next()) {
      TruthState state{table.Number(columns.time), table.NameNumber(target)};
      if (!seen.emplace(state.time_s, state.target).second) {
        table.Refuse(target, "given once for each time");
      }
      if (state.target == names.size()) names.emplace_back(table.csv().cells()[target]);
      columns.Read(table, state);
      truth.push_back(state);
    }
    if (truth.empty()) throw FormatError("there are no rows to score against");
  });
  std::ranges::stable_sort(truth, {}, &TruthState::time_s);
  return {std::move(truth), std::move(names)};
}

void ReadOrigins(const std::string& path, const TextOptions& options, IdentityScorer& scorer) {
  WithTable(path, options, [&](StrictTable& table) {
    const std::size_t plot = table.csv().Require("plot");
    const std::size_t target = table.csv().Require("target");
    if (!table.csv().Next()) throw FormatError("there are no rows to score against");
    do {
      scorer.Label(table.Count(plot), table.NameNumber(target));
    } while (table.csv().Next());
  });
}

void ReadTracks(const std::string& path, const TextOptions& options, bool need_plots,
                const std::function<void(const TrackUpdate&)>& take) {
  WithTable(path, options, [&](StrictTable& table) {
    using enum StateCovariance::Index;
    CsvReader& csv = table.csv();
    const StateColumns columns(csv);
    const std::size_t id = csv.Require("track_id");
    const std::size_t status = csv.Require("status");
    const auto plot = need_plots ? std::optional(csv.Require("plot")) : std::nullopt;
    const auto xx = csv.Find("cov_xx_m2");
    const auto xy = csv.Find("cov_xy_m2");
    const auto yy = csv.Find("cov_yy_m2");
    while (csv.Next()) {
      TrackUpdate update{table.Number(columns.time), table.NameNumber(id), StatusIn(table, status)};
      if (update.status == TrackStatus::kConfirmed || update.status == TrackStatus::kCoasting) {
        columns.Read(table, update);
      }
      if (table.Filled(plot)) update.plot = table.Count(*plot);
      if (table.Filled(xx) && table.Filled(xy) && table.Filled(yy)) {
        update.covariance(kX, kX) = table.Number(*xx);
        update.covariance(kX, kY) = table.Number(*xy);
        update.covariance(kY, kY) = table.Number(*yy);
      }
      take(update);
    }
  });
}

std::optional<double> ReadCutoffBeside(const std::string& table_path) {
  const auto path = std::filesystem::path(table_path).replace_filename("cutoff_m.txt");
  if (!std::filesystem::exists(path)) return std::nullopt;
  std::string text;
  std::ifstream(path) >> text;
  const auto cutoff_m = ParseNumber(text);
  if (!cutoff_m || *cutoff_m < kMinCutoffM || *cutoff_m > kMaxCutoffM) {
    throw FormatError(fmt::format("{}: {} must be a number from {} to {}; or give --cutoff",
                                  path.string(), Quoted(text), kMinCutoffM, kMaxCutoffM));
  }
  return cutoff_m;
}

}  // namespace radartrack::cli
