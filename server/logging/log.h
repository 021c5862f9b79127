#pragma once

#include <string>
#include <string_view>

// The server's log, on standard error. Whatever a message holds, it stays one line of text.
// Thread-safe.
namespace radartrack::server {

struct LogOptions {
  std::string format = "text";  // Or "json".
  std::string level = "info";   // Or "warning" or "error".
};

void ConfigureLog(const LogOptions& options);

void LogInfo(std::string_view message);
// Warnings with the same `topic` are rate-limited, and the next one says how many were left out.
void LogWarning(std::string_view topic, std::string_view message);
void LogError(std::string_view message);

}  // namespace radartrack::server
