#include "radartrack/core/formats/openers.h"

#include <fmt/core.h>

#include <utility>

#include "radartrack/core/formats/asterix/block.h"
#include "radartrack/core/formats/asterix/decoder.h"
#include "radartrack/core/formats/framing/unframe.h"

namespace radartrack {
namespace {

// Adds the sensors at the start of a log, so that two that share a SAC and SIC have their final ids
// from the first plot on. A live pipe is not waited for.
void ForeseeSensors(ByteSource& log, const AsterixOptions& options) {
  if (!log.MayWait()) log.Peek(kLogHeadBytes);
  ReadReport unheard;
  try {
    const auto datagrams = asterix::Unframe(MemorySource(log.Buffered().substr(0, kLogHeadBytes)),
                                            *options.framing, unheard);
    for (asterix::Datagram datagram; datagrams->Next(datagram);) {
      for (const Bytes block : asterix::LeadingBlocks(datagram.bytes)) {
        if (options.decoding.skipped_categories[block[0]]) continue;
        if (!asterix::StartsWithSoundBlock(block)) continue;
        options.decoding.names->Add(asterix::FirstSource(block).value_or(0),
                                    asterix::FindProfile(block[0])->kind);
      }
    }
  } catch (const FormatError&) {
    return;  // The reading itself will meet it, and say so.
  }
}

class AsterixLog final : public Log {
 public:
  AsterixLog(std::unique_ptr<ByteSource> log, const AsterixOptions& options,
             std::optional<std::chrono::sys_days> date, ReadReport& report)
      : framing_(*options.framing),
        datagrams_(asterix::Unframe(std::move(log), framing_, report)),
        decoder_(date, report, options.decoding) {}

  std::string Description() const override {
    return fmt::format("ASTERIX (framing: {})", kFramingNames[static_cast<std::size_t>(framing_)]);
  }

  PlotFields Fields() const override {
    using enum PlotField;
    return {kTime,          kSensor,         kRange,         kAzimuth,   kAltitude, kModeA,
            kModeS,         kCallsign,       kRangeRate,     kElevation, kX,        kY,
            kLatitude,      kLongitude,      kSigmaPosition, kSource,    kFlags,    kFromSensor,
            kReportedSpeed, kReportedCourse, kNonIcaoAddress};
  }

  bool Next(Input& input) override {
    while (!decoder_.Next(input)) {
      if (ended_) return false;
      if (asterix::Datagram datagram; datagrams_->Next(datagram)) {
        decoder_.Decode(datagram);
      } else {
        ended_ = true;
        decoder_.StopWaiting();
      }
    }
    if (auto* plot = std::get_if<Plot>(&input)) plot->number = plots_++;
    return true;
  }

 private:
  Framing framing_;
  std::unique_ptr<asterix::DatagramSource> datagrams_;
  asterix::Decoder decoder_;
  std::uint64_t plots_ = 0;
  bool ended_ = false;
};

}  // namespace

std::unique_ptr<Log> OpenAsterix(std::unique_ptr<ByteSource> source, const LogOptions& options,
                                 ReadReport& report) {
  if (!options.table.columns.empty()) report.Warn("--column has no effect on ASTERIX");
  if (options.table.azimuth != AzimuthSense::kClockwise || options.table.axes != Axes::kEastNorth) {
    report.Warn("--azimuth and --axes have no effect on ASTERIX");
  }
  AsterixOptions settled = options.asterix;
  if (!settled.framing) settled.framing = GuessFraming(LogHead(*source)).value_or(Framing::kBlocks);
  if (!settled.decoding.names) settled.decoding.names = std::make_shared<asterix::SensorNames>();
  ForeseeSensors(*source, settled);
  return std::make_unique<AsterixLog>(std::move(source), settled, options.date, report);
}

}  // namespace radartrack
