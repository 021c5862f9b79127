#include "radartrack/server/logging/log.h"

#include <fmt/core.h>
#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>

#include <chrono>
#include <map>
#include <mutex>
#include <nlohmann/json.hpp>
#include <utility>

#include "radartrack/core/formats/text/printable.h"
#include "radartrack/core/formats/text/utf8.h"

namespace radartrack::server {
namespace {

constexpr std::chrono::seconds kWarningPeriod{60};
constexpr int kWarningsAPeriod = 10;
constexpr std::size_t kMaxWarningTopics = 4096;

std::string AsJsonString(std::string_view message) {
  return nlohmann::json(ValidUtf8(message)).dump(-1, ' ', /*ensure_ascii=*/true);
}

class Log {
 public:
  // It is never destroyed, because gRPC's threads may log while the process exits.
  static Log& Instance() {
    static Log& log = *new Log;
    return log;
  }

  void Configure(const LogOptions& options) {
    const std::scoped_lock lock(mutex_);
    json_ = options.format == "json";
    logger_.set_pattern(json_ ? R"({"time":"%Y-%m-%dT%T.%eZ","level":"%l","message":%v})"
                              : "%Y-%m-%dT%T.%eZ %l: %v",
                        spdlog::pattern_time_type::utc);
    logger_.set_level(spdlog::level::from_str(options.level));
  }

  void Write(spdlog::level::level_enum level, std::string_view message) {
    const std::scoped_lock lock(mutex_);
    logger_.log(level, json_ ? AsJsonString(message) : EscapeControls(message, false));
  }

  void Warn(std::string_view name, std::string_view message) {
    std::unique_lock lock(mutex_);
    if (topics_.size() == kMaxWarningTopics) topics_.clear();
    Topic& topic = topics_[std::string(name)];
    const auto now = std::chrono::steady_clock::now();
    const std::uint64_t left_out =
        now >= topic.period_end ? std::exchange(topic, {now + kWarningPeriod}).left_out : 0;
    if (topic.written == kWarningsAPeriod) {
      ++topic.left_out;
      return;
    }
    std::string text(message);
    if (left_out > 0) text += fmt::format(" ({} like it were left out)", left_out);
    if (++topic.written == kWarningsAPeriod) text += " (more like it are left out for a minute)";
    lock.unlock();
    Write(spdlog::level::warn, text);
  }

 private:
  struct Topic {
    std::chrono::steady_clock::time_point period_end;
    int written = 0;
    std::uint64_t left_out = 0;
  };

  Log() { Configure({}); }

  std::mutex mutex_;
  spdlog::logger logger_{"server", std::make_shared<spdlog::sinks::stderr_sink_st>()};
  bool json_ = false;
  std::map<std::string, Topic> topics_;
};

}  // namespace

void ConfigureLog(const LogOptions& options) { Log::Instance().Configure(options); }

void LogInfo(std::string_view message) { Log::Instance().Write(spdlog::level::info, message); }

void LogWarning(std::string_view topic, std::string_view message) {
  Log::Instance().Warn(topic, message);
}

void LogError(std::string_view message) { Log::Instance().Write(spdlog::level::err, message); }

}  // namespace radartrack::server
