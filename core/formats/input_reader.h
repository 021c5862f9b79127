#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "radartrack/core/tracking/input.h"

namespace radartrack {

// A file that cannot be read as asked. The message names the place, the cause and the remedy.
class FormatError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// The account of one reading: what was read, what was passed over, and what was lost. Each kind
// is named in the plural, in a form that Counted can make singular.
class ReadReport {
 public:
  using Counts = std::map<std::string, std::uint64_t, std::less<>>;

  // `warn` hears of each loss. If `strict`, a loss throws FormatError instead.
  explicit ReadReport(std::function<void(std::string_view)> warn = {}, bool strict = false);

  // Counts things that were read, such as "CAT048 records". The counter stays where it is, so a
  // reader may keep the reference.
  std::uint64_t& Read(std::string_view what);
  // Counts things that hold no plots by design, such as "blocks of category 21".
  std::uint64_t& Skipped(std::string_view what);
  // Records a loss: `what` is its kind in the summary, such as "damaged blocks", and `detail` its
  // place and cause, such as "offset 1200: the block ends inside item 040".
  void Lose(std::string_view what, std::string_view detail);
  // Says something that is no loss, such as an assumption that was made.
  void Warn(std::string_view message) const;

  const Counts& read() const { return read_; }
  const Counts& skipped() const { return skipped_; }
  const Counts& lost() const { return lost_; }

 private:
  std::function<void(std::string_view)> warn_;
  bool strict_;
  Counts read_;
  Counts skipped_;
  Counts lost_;
};

// Nothing for an EndOfLog.
std::optional<double> TimeOf(const Input& input);

// A log's inputs in file order, read in constant memory. Plots are numbered from 0.
class InputReader {
 public:
  virtual ~InputReader() = default;

  // Overwrites `input` with the next one, or returns false at the end. Throws FormatError.
  virtual bool Next(Input& input) = 0;
};

}  // namespace radartrack
