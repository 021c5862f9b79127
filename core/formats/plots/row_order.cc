#include "radartrack/core/formats/plots/row_order.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "radartrack/core/formats/text/times.h"

namespace radartrack {
namespace {

constexpr std::size_t kRowsToJudge = 5000;
// One ship's rows may fill a long stretch at the start of a table.
constexpr std::size_t kReportsToJudge = 50'000;
constexpr std::size_t kMostRowsToSort = 4'000'000;

// Zero for a plot that does not name its target.
std::uint64_t TargetOf(const Plot& plot) {
  if (plot.mmsi) return (1ULL << 32) + *plot.mmsi;
  if (plot.mode_s) return (2ULL << 32) + *plot.mode_s;
  if (plot.non_icao_address) return (3ULL << 32) + *plot.non_icao_address;
  if (!plot.callsign.empty()) return std::hash<std::string>()(plot.callsign);
  return plot.mode_a ? (4ULL << 32) + *plot.mode_a : 0;
}

}  // namespace

bool OrderJudge::Add(const Plot& plot) {
  const Previous now{plot.time_s, TargetOf(plot)};
  const Previous before = std::exchange(previous_.try_emplace(plot.sensor, now).first->second, now);
  const Step& step =
      steps_.emplace_back(Step{now.time_s - before.time_s, now.target != before.target});
  dated_reports_ &= now.target != 0 && IsUnixTime(plot.time_s) &&
                    std::holds_alternative<GeodeticPosition>(plot.position);
  const bool in_run = now.target != 0 && !step.changes_target;
  return steps_.size() < (in_run || dated_reports_ ? kReportsToJudge : kRowsToJudge);
}

std::string_view OrderJudge::Verdict() const {
  // No link delays one of a sensor's plots behind another by so much, again and again.
  constexpr double kLongStepS = 5;
  const auto count = [this](const auto& test) { return std::ranges::count_if(steps_, test); };
  const auto forward = count([](Step step) { return step.seconds > 0; });
  const auto back = count([](Step step) { return step.seconds < 0; });
  const auto far_back = count([](Step step) { return step.seconds < -kLongStepS; });
  const auto changes = count([](Step step) { return step.changes_target; });
  const auto back_at_change =
      count([](Step step) { return step.seconds < 0 && step.changes_target; });

  if (back > 2 * forward + 1) return "newest first";
  // Time starts again with each target, and only then.
  if (back_at_change > 0 && 2 * changes < std::ssize(steps_) && 2 * back_at_change > back &&
      4 * back_at_change > changes) {
    return "in order of target";
  }
  // The clock of a database of reports does not restart.
  const bool shuffled = far_back > 2 && 5 * far_back > forward + back;
  return shuffled || (dated_reports_ && far_back > 0) ? "out of order" : "";
}

RowSorter::RowSorter(const TableOptions& options, ReadReport& report)
    : state_(options.sort   ? State::kSorting
             : options.live ? State::kPassing
                            : State::kJudging),
      report_(report) {}

bool RowSorter::Hold(Input& input, Pose& pose) {
  const auto* plot = std::get_if<Plot>(&input);
  if (state_ == State::kJudging &&
      (plot != nullptr ? !judge_.Add(*plot) : rows_.size() >= kReportsToJudge))
    Judge();
  const double time_s = TimeOf(input).value_or(HUGE_VAL);
  rows_.push_back({time_s, std::move(input),
                   pose ? std::make_unique<RowFinisher::RowPose>(std::move(*pose)) : nullptr});
  return state_ != State::kPassing && rows_.size() < kMostRowsToSort;
}

void RowSorter::Judge() {
  const std::string_view verdict = std::exchange(judge_, {}).Verdict();
  state_ = verdict.empty() ? State::kPassing : State::kSorting;
  if (!verdict.empty())
    report_.Warn(fmt::format("the rows are {}, and are sorted by time", verdict));
}

void RowSorter::EndPart(bool more) {
  if (state_ == State::kJudging) Judge();
  order_.resize(rows_.size());
  for (std::size_t i = 0; i < order_.size(); ++i) order_[i] = order_.size() - 1 - i;
  if (state_ != State::kSorting) return;
  std::ranges::stable_sort(order_, std::greater(),
                           [this](std::size_t i) { return rows_[i].time_s; });
  if (!more) {
    state_ = State::kPassing;
  } else {
    report_.Warn(fmt::format(
        "only {} rows can be sorted at once, so later ones may come too late: sort the file by "
        "time first",
        kMostRowsToSort));
  }
}

bool RowSorter::Release(Input& input, Pose& pose) {
  if (order_.empty()) return false;
  Row& row = rows_[order_.back()];
  input = std::move(row.input);
  pose = row.pose ? Pose(std::move(*row.pose)) : std::nullopt;
  order_.pop_back();
  if (order_.empty()) rows_.clear();
  return true;
}

}  // namespace radartrack
