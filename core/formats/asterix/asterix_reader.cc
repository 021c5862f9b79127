#include "radartrack/core/formats/asterix/asterix_reader.h"

#include "radartrack/core/formats/asterix/decoder.h"
#include "radartrack/core/formats/framing/block_scanner.h"
#include "radartrack/core/formats/framing/capture.h"
#include "radartrack/core/formats/framing/hex_text.h"
#include "radartrack/core/formats/framing/lookahead.h"

namespace radartrack {
namespace {

std::unique_ptr<asterix::DatagramSource> Unframe(asterix::Lookahead& bytes, Framing framing,
                                                 ReadReport& report) {
  if (framing == Framing::kPcap) return asterix::OpenCapture(bytes, report);
  if (framing == Framing::kHex) return asterix::OpenHexText(bytes, report);
  return std::make_unique<asterix::BlockScanner>(bytes, framing, report);
}

class AsterixReader : public InputReader {
 public:
  AsterixReader(std::istream& stream, const AsterixOptions& options, ReadReport& report)
      : bytes_(*stream.rdbuf()),
        datagrams_(Unframe(bytes_, options.framing, report)),
        decoder_(options.date, report) {}

  bool Next(Input& input) override {
    while (!decoder_.Next(input)) {
      if (ended_) {
        bytes_.RethrowFailure();
        return false;
      }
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
  asterix::Lookahead bytes_;
  std::unique_ptr<asterix::DatagramSource> datagrams_;
  asterix::Decoder decoder_;
  std::uint64_t plots_ = 0;
  bool ended_ = false;
};

}  // namespace

std::unique_ptr<InputReader> OpenAsterix(std::istream& stream, const AsterixOptions& options,
                                         ReadReport& report) {
  return std::make_unique<AsterixReader>(stream, options, report);
}

}  // namespace radartrack
