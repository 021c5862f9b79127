#pragma once

#include <cstddef>
#include <cstdint>
#include <list>
#include <string>
#include <unordered_map>

namespace radartrack::server {

// The sequence number of each producer's last batch, by which one that is sent again is known.
class ProducerLedger {
 public:
  // Beyond this, the one heard longest ago is forgotten.
  static constexpr std::size_t kMaxProducers = 10'000;

  struct Entry {
    std::string id;
    std::uint64_t sequence = 0;
  };

  // 0 for a producer that is not known.
  std::uint64_t LastOf(const std::string& id) const;
  // An empty id is not noted.
  void Note(const std::string& id, std::uint64_t sequence);

  // From the one heard longest ago.
  const std::list<Entry>& entries() const { return entries_; }

 private:
  std::list<Entry> entries_;
  std::unordered_map<std::string, std::list<Entry>::iterator> by_id_;
};

}  // namespace radartrack::server
