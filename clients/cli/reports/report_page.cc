#include "radartrack/clients/cli/reports/report_page.h"

#include <fmt/format.h>

#include <filesystem>

#include "radartrack/clients/cli/arguments/command.h"
#include "radartrack/clients/cli/output/console.h"
#include "radartrack/core/formats/scope/scope_map.h"
#include "radartrack/core/formats/text/utf8.h"
#include "radartrack/scope/page.h"

namespace radartrack::cli {
namespace {

// Without their folders, since a report is made to be passed on.
std::string LogNames(const LogInput& input) {
  std::vector<std::string> names;
  for (const std::string& path : input.flags().paths) {
    names.push_back(path == "-" ? "standard input"
                                : std::filesystem::path(path).filename().string());
  }
  return ValidUtf8(fmt::to_string(fmt::join(names, ", ")));
}

}  // namespace

ReportPage::ReportPage(const std::string& path, const std::string& map_path,
                       const std::string& tracks_path, const std::vector<std::string>& inputs)
    : file_(path, inputs) {
  const auto file_of = [](const std::string& name) {
    return name.empty() || name == "-" ? "/dev/stdout" : name;
  };
  std::error_code unlike;
  if (file_of(path) == file_of(tracks_path) ||
      std::filesystem::equivalent(file_of(path), file_of(tracks_path), unlike)) {
    throw UsageError("--report and -o must name different files");
  }
  if (!map_path.empty()) recording_.SetMap(ReadScopeMap(map_path));
}

void ReportPage::Write(const LogInput& input, const SceneStatus& status, bool smoothed) {
  const auto summary = summary_.Lines(LogNames(input), input.report(), status, smoothed);
  recording_.Add(status);
  file_.stream() << kScopePage.before_recording << recording_.Pack(LogNames(input), summary)
                 << kScopePage.after_recording;
  file_.Close();
  for (const std::string& warning :
       {recording_.DescribeThinning(), recording_.DescribeMapMisfit()}) {
    if (!warning.empty()) PrintWarning(warning);
  }
}

}  // namespace radartrack::cli
