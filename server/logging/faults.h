#pragma once

#include <map>
#include <mutex>
#include <string>
#include <vector>

namespace radartrack::server {

// What is wrong with the server now, and will not pass by itself. Each fault is logged when it
// begins and when it ends. Thread-safe.
class Faults {
 public:
  struct Fault {
    std::string kind;  // A label of its metric.
    std::string words;
    bool blocks = false;  // Whether the server is not ready because of it.
  };

  // A fault with no words ends the one of its kind.
  void Set(Fault fault);
  std::vector<Fault> List() const;

 private:
  mutable std::mutex mutex_;
  std::map<std::string, Fault> faults_;
};

}  // namespace radartrack::server
