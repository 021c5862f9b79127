#pragma once

#include <sys/types.h>

#include <cstdint>
#include <exception>
#include <memory>
#include <string>

#include "radartrack/core/formats/framing/lookahead.h"
#include "radartrack/core/formats/input_reader.h"

struct pcap;

namespace radartrack::asterix {

// Whether `head` begins a pcap or pcapng file.
bool IsCapture(Bytes head);

struct CapturedPacket {
  Bytes bytes;  // From the link layer on. They last until the next packet is read.
  int link_type = 0;
  double time_s = 0;
  std::uint64_t offset = 0;
  std::uint64_t number = 0;  // From 1, as Wireshark counts.
};

// The packets of a pcap or pcapng stream, read by libpcap. Where libpcap gives up at damage, this
// finds the next packet and opens the stream again from there.
class CaptureFile {
 public:
  // `report` must outlive this. Throws FormatError if `log` is not a capture.
  CaptureFile(std::unique_ptr<ByteSource> log, ReadReport& report);
  CaptureFile(const CaptureFile&) = delete;
  CaptureFile& operator=(const CaptureFile&) = delete;

  bool Next(CapturedPacket& packet);

 private:
  void TakePreamble();
  void Open();
  ssize_t Feed(char* destination, std::size_t size);
  void SkipDamage(const std::string& cause);
  bool IsPacketHere();
  std::uint32_t WordAt(std::size_t ahead);

  Lookahead bytes_;  // It stays at the start of the packet that libpcap is reading.
  ReadReport& report_;
  bool next_generation_ = false;
  bool little_endian_ = false;
  std::string preamble_;  // All that comes before the first packet.
  // libpcap sees the preamble and then the log from `resumed_at_`, and has been fed this much.
  std::uint64_t resumed_at_ = 0;
  std::uint64_t fed_ = 0;
  std::uint64_t packets_ = 0;
  std::exception_ptr failure_;  // Of the log, kept until libpcap has returned.
  std::unique_ptr<pcap, void (*)(pcap*)> handle_;
};

}  // namespace radartrack::asterix
