#include "radartrack/clients/cli/logs/log_flags.h"

#include <fmt/core.h>

#include "radartrack/clients/cli/arguments/command.h"
#include "radartrack/core/formats/asterix/source.h"
#include "radartrack/core/formats/text/times.h"

namespace radartrack::cli {

void DeclareTextFlags(Flags& flags, TextOptions& options) {
  flags.Add("--encoding", "NAME", options.encoding,
            "The code page of a text file, such as windows-1250 (default: from the content)");
  flags.AddChoice("--decimal-mark", kDecimalMarkNames, options.decimal_mark,
                  "Settles numbers such as 1,234 (default: from the content)");
}

void LogFlags::Declare(Flags& flags) {
  flags
      .Add(
          "LOG", "", paths,
          "CSV, JSON Lines or ASTERIX, perhaps compressed; a server's --data-dir; or what "
          "radartrack-bridge reads, such as a ROS bag, CAN, NMEA or Parquet. Several are merged by "
          "time. - is standard input")
      ->required();
  flags.AddParsed(
      "--from", "TIME", [this](const std::string& text) { window.from = ParseTimeBound(text); },
      "Start here: seconds, +SECONDS after the start, HH:MM:SS, or ISO 8601");
  flags.AddParsed(
      "--to", "TIME", [this](const std::string& text) { window.to = ParseTimeBound(text); },
      "End here");
  flags.AddParsed(
      "--date", "YYYY-MM-DD",
      [this](const std::string& text) {
        options.date = ParseDate(text);
        if (!options.date) throw UsageError(fmt::format("\"{}\" is not YYYY-MM-DD", text));
      },
      "The UTC day on which a log starts, if it does not say");
  flags
      .AddParsed(
          "--column", "FIELD=COLUMN[:UNIT]",
          [this](const std::string& text) {
            options.table.columns.push_back(ParseColumnChoice(text));
          },
          "Where a field is, such as range=RHO:nm. FIELD= leaves it unread")
      ->take_all();
  flags
      .Add("--scan-period", "SECONDS", options.table.scan_period_s,
           "The time between a sensor's looks. It also turns frame numbers into time")
      ->check(Within(0.001, 3600));
  flags.AddChoice("--azimuth", kAzimuthSenseNames, options.table.azimuth,
                  "Which way a table's azimuths run (default: clockwise)");
  flags.AddChoice("--axes", kAxesNames, options.table.axes,
                  "Where a table's x and y point (default: east-north)");
  flags.AddSwitch("--keep-zeros", options.table.keep_zeros,
                  "Take rows at exactly 0,0 as plots, and not as empty slots");
  flags.AddSwitch("--sort", options.table.sort,
                  "Sort a table by time (default: if its first rows show the need)");
  flags.Add("--dbc", "FILE", options.bridge.dbc, "Describes the signals of a CAN log");
  flags.Add("--valid-signal", "NAME", options.bridge.valid_signal,
            "A CAN signal that is 0 in a slot with no target");
  flags
      .AddParsed(
          "--topic,--channel,--sheet", "NAME",
          [this](const std::string& name) { options.bridge.topics.push_back(name); },
          "Which part of a bag, a CAN log or a workbook to read (default: the only one)")
      ->take_all();
  flags.AddChoice("--input-format", LogFormatNames(), options.format,
                  "What the log is (default: from the content)");
  flags.AddChoice("--framing", kFramingNames, options.asterix.framing,
                  "How ASTERIX is wrapped (default: from the content)");
  flags.AddChoice("--cat021-edition", asterix::kCat021EditionNames,
                  options.asterix.decoding.cat021_edition,
                  "The edition of ADS-B reports (default: from the content)");
  flags
      .AddParsed(
          "--skip-category", "NUMBER",
          [this](const std::string& text) {
            const auto category = asterix::ParseByte(text);
            if (!category) throw UsageError(fmt::format("\"{}\" is not from 0 to 255", text));
            options.asterix.decoding.skipped_categories.set(*category);
          },
          "Leave an ASTERIX category unread, such as 62")
      ->take_all();
  DeclareTextFlags(flags, options.text);
  flags.Add("--recorded-scene", "NAME", recorded_scene,
            "Which scene of a server's recording to read (default: the only one in use)");
  flags.AddSwitch("--strict", strict, "Fail if anything is lost");
  flags.AddSwitch("-q,--quiet", quiet, "Print only warnings and errors");
}

}  // namespace radartrack::cli
