#pragma once

#include <cstdint>

namespace radartrack::cli {

// Turns a log's times into the time played so far, which never runs back and never stalls on one
// wild timestamp. It decides only when plots are sent, and so cannot change their tracks.
//
// A long step forward counts once the next input bears it out. A step back counts, as no time at
// all, once a run of inputs has borne it out.
class ReplayClock {
 public:
  // A longer gap is passed over rather than waited out.
  static constexpr double kLongestGapS = 600;

  // The seconds of playing at which the next input, of `time_s`, is due.
  double Advance(double time_s);

 private:
  double newest_s_ = 0;  // The newest time that is believed.
  double previous_s_ = 0;
  double played_s_ = 0;
  std::uint64_t inputs_seen_ = 0;
  int inputs_behind_ = 0;
};

}  // namespace radartrack::cli
