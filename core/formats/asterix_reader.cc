#include "radartrack/core/formats/asterix_reader.h"

#include <utility>

#include "radartrack/core/formats/asterix/decoder.h"
#include "radartrack/core/formats/framing/unframe.h"

namespace radartrack {
namespace {

class AsterixReader : public InputReader {
 public:
  AsterixReader(std::unique_ptr<ByteSource> log, const AsterixOptions& options, ReadReport& report)
      : datagrams_(asterix::Unframe(std::move(log), options.framing, report)),
        decoder_(options.date, report) {}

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
  std::unique_ptr<asterix::DatagramSource> datagrams_;
  asterix::Decoder decoder_;
  std::uint64_t plots_ = 0;
  bool ended_ = false;
};

}  // namespace

std::unique_ptr<InputReader> OpenAsterix(std::unique_ptr<ByteSource> log,
                                         const AsterixOptions& options, ReadReport& report) {
  return std::make_unique<AsterixReader>(std::move(log), options, report);
}

}  // namespace radartrack
