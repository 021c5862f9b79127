#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "radartrack/core/formats/asterix_options.h"
#include "radartrack/core/formats/bridge/bridge_options.h"
#include "radartrack/core/formats/bytes/byte_source.h"
#include "radartrack/core/formats/columns/table_options.h"
#include "radartrack/core/formats/input_reader.h"
#include "radartrack/core/formats/text/text_options.h"
#include "radartrack/core/tracking/tables/plot_table.h"

namespace radartrack {

// What is unset is recognised from the content, never from the file's name.
struct LogOptions {
  std::string format;  // One of LogFormatNames.
  // The UTC day on which the log starts, used if the log does not say.
  std::optional<std::chrono::sys_days> date;
  // Called before reading waits for a pipe: the moment to flush what has been made of it so far.
  std::function<void()> on_wait;

  // Each kind of format has its own options.
  TextOptions text;
  TableOptions table;
  AsterixOptions asterix;
  BridgeOptions bridge;
};

// The formats that can be read, as flags name them.
std::span<const std::string_view> LogFormatNames();

// An open log. Its plots are numbered from 0, and a bad row uses up its number.
class Log : public InputReader {
 public:
  // For people, such as "ASTERIX (framing: pcap), gzip".
  virtual std::string Description() const = 0;
  // The fields that its plots may have.
  virtual PlotFields Fields() const { return PlotFields::All(); }
  // The share that has been read, from 0 to 1. Unknown for a pipe.
  virtual std::optional<double> FractionRead() const { return std::nullopt; }
};

// As much of the start of `source` as it takes to recognise a format, up to kLogHeadBytes. A slow
// pipe is judged as soon as it can be.
inline constexpr std::size_t kLogHeadBytes = 1 << 16;
std::string_view LogHead(ByteSource& source);

// Opens a file, a pipe, the folder of a ROS 2 bag or, for "-", standard input, and reads enough to
// know that it is a log. `report` must outlive it. Throws FormatError, whose message leaves the
// path to the caller.
std::unique_ptr<Log> OpenLog(const std::string& path, const LogOptions& options,
                             ReadReport& report);
// The same for bytes from elsewhere, such as a MemorySource.
std::unique_ptr<Log> OpenLog(std::unique_ptr<ByteSource> bytes, const LogOptions& options,
                             ReadReport& report);

}  // namespace radartrack
