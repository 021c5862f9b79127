#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "radartrack/core/formats/input_reader.h"
#include "radartrack/core/tracking/tracker.h"
#include "radartrack/server/storage/recording/database.h"

namespace radartrack::recording {

// Whether `path` is a server's data folder, or an SQLite file.
bool IsRecording(const std::filesystem::path& path);

// One scene's stored input, up to where it stood when it was opened. The server may be running.
//
// To get what the server published, give the inputs to StartTracker's tracker, and reconfigure or
// adjust it when told to. Add no EndOfLog: plots that the server still held were not published.
class RecordingReader : public InputReader {
 public:
  // An empty `scene` means the only one that has input, or else "default". Throws StorageError,
  // as do the other functions.
  RecordingReader(const std::filesystem::path& path, std::string_view scene, ReadReport& report);

  // The scene's configuration at the first input.
  const SceneConfig& config() const { return config_; }
  // Whether retention has removed the start, so that tracks exist before the first input.
  bool trimmed() const { return trimmed_; }
  // The server's tracker as it was before the first input.
  Tracker StartTracker(TrackerOutput output) const;
  // `reconfigure` is called from within Next, wherever the scene was reconfigured.
  void OnReconfigure(std::function<void(const SceneConfig&)> reconfigure);
  // The same, wherever it was adjusted.
  void OnAdjust(std::function<void(const SceneConfig&)> adjust);

  bool Next(Input& input) override;
  // The part that has been read, from 0 to 1.
  double Progress() const;

 private:
  std::int64_t FirstPosition() const;
  void ReadNextRecord();

  Database database_;
  std::uint64_t& batches_;
  std::uint64_t& plots_;
  std::int64_t scene_ = 0;
  std::int64_t first_ = 0;
  std::int64_t last_ = 0;
  std::int64_t position_ = 0;  // Of the record read last.
  SceneConfig config_;
  std::string checkpoint_;
  bool trimmed_ = false;
  std::function<void(const SceneConfig&)> reconfigure_;
  std::function<void(const SceneConfig&)> adjust_;
  std::vector<Input> inputs_;
  std::size_t next_input_ = 0;
};

}  // namespace radartrack::recording
