#include "radartrack/core/formats/plots/asterix_writer.h"

#include <map>
#include <string>

#include "radartrack/core/formats/asterix/encoding/encoder.h"
#include "radartrack/core/formats/asterix/encoding/record_builder.h"
#include "radartrack/core/formats/asterix/source.h"
#include "radartrack/core/formats/input_reader.h"

namespace radartrack {
namespace {

class AsterixWriter final : public PlotWriter {
 public:
  explicit AsterixWriter(std::ostream& stream) : stream_(stream) {}

  void Write(const Input& input) override {
    if (const auto* plot = std::get_if<Plot>(&input)) {
      stream_ << asterix::EncodeBlock(*plot, SourceOf(plot->sensor));
    } else if (const auto* report = std::get_if<SensorReport>(&input);
               report && report->antenna_azimuth_deg) {
      stream_ << asterix::MakeBlock(
          asterix::kCat034.category,
          EncodeRecord(asterix::kCat034, *report, SourceOf(report->sensor)));
    } else if (std::holds_alternative<SensorPose>(input)) {
      throw FormatError("ASTERIX cannot hold a moving sensor's pose; --format jsonl can");
    }
  }

  void Flush() override { stream_.flush(); }

 private:
  std::uint16_t SourceOf(const std::string& sensor) {
    if (const std::optional<std::uint16_t> source = asterix::ParseSource(sensor)) return *source;
    const std::size_t system = renamed_.try_emplace(sensor, renamed_.size() + 1).first->second;
    if (system > 0xFF) throw FormatError("ASTERIX cannot hold over 255 sensors not named SAC/SIC");
    return static_cast<std::uint16_t>(0xFF00 | system);
  }

  std::ostream& stream_;
  std::map<std::string, std::size_t> renamed_;
};

}  // namespace

std::unique_ptr<PlotWriter> MakeAsterixWriter(std::ostream& stream) {
  return std::make_unique<AsterixWriter>(stream);
}

}  // namespace radartrack
