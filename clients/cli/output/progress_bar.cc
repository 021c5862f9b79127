#include "radartrack/clients/cli/output/progress_bar.h"

#include <fmt/core.h>

#include "radartrack/clients/cli/output/console.h"
#include "radartrack/core/formats/text/times.h"
#include "radartrack/core/formats/text/wording.h"

namespace radartrack::cli {
namespace {

constexpr std::chrono::milliseconds kProgressInterval(200);
constexpr int kProgressBarWidth = 24;

}  // namespace

ProgressBar::ProgressBar(bool wanted)
    : enabled_(wanted && ConsoleIsTerminal()),
      next_(std::chrono::steady_clock::now() + kProgressInterval) {}

void ProgressBar::Show(std::optional<double> fraction, std::uint64_t plots, double log_time_s) {
  next_ = std::chrono::steady_clock::now() + kProgressInterval;
  std::string bar;
  if (fraction) {
    const std::string done(static_cast<std::size_t>(*fraction * kProgressBarWidth), '#');
    bar = fmt::format("[{:<{}}] {:3.0f}%  ", done, kProgressBarWidth, 100 * *fraction);
  }
  ShowStatusLine(fmt::format("{}{}  {}", bar, Counted(plots, "plots"), DescribeTime(log_time_s)));
}

}  // namespace radartrack::cli
