#include "radartrack/clients/cli/remote/log_sender.h"

#include <algorithm>
#include <thread>
#include <utility>

namespace radartrack::cli {
namespace {

constexpr std::size_t kReplayBatchInputs = 1000;
// Together these keep the follower well within the updates that a server holds for it.
constexpr std::size_t kInputsInFlight = 4000;
constexpr std::uint64_t kMostUpdatesBehind = 10'000;
// Plots that are due within this of each other share a batch.
constexpr double kShortestSleepS = 0.01;

std::optional<double> TimeToPlay(const Input& input) {
  return std::visit(
      [](const auto& item) -> std::optional<double> {
        if constexpr (requires { item.time_s; }) return item.time_s;
        return std::nullopt;
      },
      input);
}

}  // namespace

LogSender::LogSender(const client::Client& client, Options options, TrackingReport& report)
    : options_(std::move(options)),
      report_(report),
      producer_(client, {.scene = options_.scene,
                         .recorded = !options_.live,
                         .max_unacknowledged_inputs = kInputsInFlight,
                         .on_acknowledgement =
                             [this](const client::Acknowledgement& answer) {
                               const std::scoped_lock lock(mutex_);
                               unreported_.push_back(answer);
                             },
                         .gzip = options_.gzip}) {}

LogSender::~LogSender() { producer_.Cancel(); }

SceneCounters LogSender::Send(LogInput& log) {
  log.OnWait([this] { SendBatch(); });
  for (Input input; log.Next(input);) {
    if (options_.speed) WaitUntilDue(input);
    plots_sent_ += std::holds_alternative<Plot>(input);
    batch_.push_back(input);
    if (batch_.size() == kReplayBatchInputs) SendBatch();
  }
  Drain();
  // A batch that was sent twice is not counted in its acknowledgement.
  counters_.plots_accepted = plots_sent_ - counters_.plots_rejected - counters_.plots_late;
  return counters_;
}

void LogSender::Drain() {
  SendBatch();
  producer_.Flush();
  ReportAcknowledgements();
  if (options_.follower != nullptr) options_.follower->CatchUp(update_sequence_);
}

void LogSender::WaitUntilDue(const Input& input) {
  using Clock = std::chrono::steady_clock;
  using Seconds = std::chrono::duration<double>;
  const std::optional<double> time_s = TimeToPlay(input);
  if (!time_s) return;
  if (!start_) start_ = Clock::now();
  const auto due = *start_ + Seconds(clock_.Advance(*time_s) / *options_.speed);
  if (due <= Clock::now()) return;
  SendBatch();
  std::this_thread::sleep_for(std::max<Seconds>(due - Clock::now(), Seconds(kShortestSleepS)));
}

void LogSender::SendBatch() {
  ReportAcknowledgements();
  if (options_.follower != nullptr) {
    options_.follower->CatchUp(update_sequence_ - std::min(update_sequence_, kMostUpdatesBehind));
  }
  producer_.Send(batch_);
  batch_.clear();
}

void LogSender::ReportAcknowledgements() {
  std::vector<client::Acknowledgement> answers;
  {
    const std::scoped_lock lock(mutex_);
    answers.swap(unreported_);
  }
  for (const client::Acknowledgement& answer : answers) {
    update_sequence_ = answer.update_sequence;
    for (std::size_t i = 0; i < answer.notices.size(); ++i) {
      report_.OnNotice(answer.notice_kinds[i], "server: " + answer.notices[i]);
    }
    for (const auto& [index, input, rejection] : answer.rejections) {
      const auto* plot = std::get_if<Plot>(&input);
      const bool late = rejection.cause == Rejection::Cause::kLate;
      if (plot != nullptr) ++(late ? counters_.plots_late : counters_.plots_rejected);
      report_.OnRejection(rejection, plot != nullptr ? plot->number : std::nullopt);
    }
  }
}

}  // namespace radartrack::cli
