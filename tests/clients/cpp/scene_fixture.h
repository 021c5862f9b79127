#pragma once

#include <gmock/gmock.h>

#include <optional>
#include <vector>

#include "radartrack/clients/cpp/producer.h"
#include "radartrack/clients/cpp/subscriber.h"
#include "radartrack/tests/support/server_process.h"

namespace radartrack::client {

inline SceneConfig StaringScene() {
  return {
      .sensors = {{.id = "radar", .rotating = false, .scan_period_s = 1, .sigma_position_m = 10}}};
}

// Targets that fly east at 100 m/s, 3 km apart, and then the end of the log.
inline std::vector<Input> Traffic(int start_s, int end_s, int targets = 3) {
  std::vector<Input> inputs;
  for (int time_s = start_s; time_s < end_s; ++time_s) {
    for (int target = 0; target < targets; ++target) {
      const int row = target % 100;
      const int column = target / 100;
      inputs.emplace_back(
          Plot{.time_s = 1.0 * time_s,
               .sensor = "radar",
               .position = CartesianPosition{100.0 * time_s + 3000 * column, 3000.0 * (row + 1)}});
    }
  }
  inputs.emplace_back(EndOfLog{});
  return inputs;
}

inline auto FailsWith(Error::Code code) {
  return testing::Throws<Error>(testing::Property(&Error::code, code));
}

// A real server whose default scene is StaringScene, and a client of it.
class ServedScene {
 public:
  explicit ServedScene(std::vector<std::string> flags = {})
      : flags_(std::move(flags)), server_(std::in_place, flags_), client_(server_->address()) {
    client_.ReconfigureScene("default", StaringScene());
    flags_.insert(flags_.end(), {"--listen", server_->address()});
  }

  const Client& client() const { return client_; }
  test::ServerProcess& server() { return *server_; }
  // Kills the server, and starts another on its port.
  void Restart() { server_.emplace(flags_); }

  // Returns the sequence number of the last update.
  std::uint64_t Send(const std::vector<Input>& inputs) const {
    Producer producer(client_, {.recorded = true});
    producer.Send(inputs);
    return producer.Flush().update_sequence;
  }

 private:
  std::vector<std::string> flags_;
  std::optional<test::ServerProcess> server_;
  Client client_;
};

}  // namespace radartrack::client
