// Sends one target's plots to the server at HOST:PORT, and prints the picture.
#include <iostream>
#include <vector>

#include "radartrack/clients/cpp/producer.h"
#include "radartrack/clients/cpp/subscriber.h"

int main(int argc, char** argv) try {
  using namespace radartrack;
  std::vector<Input> inputs(21, EndOfLog{});
  for (int second = 0; second < 20; ++second) {
    inputs[second] =
        Plot{.time_s = 1.0 * second, .position = CartesianPosition{100.0 * second, 50000}};
  }

  const client::Client server(argc > 1 ? argv[1] : "127.0.0.1:50051");
  server.CheckHealth();
  const client::Subscriber subscriber(server, {.lossless = true});
  client::Producer producer(server, {.recorded = true});
  producer.Send(inputs);
  subscriber.CatchUp(producer.Flush().update_sequence);
  for (const TrackUpdate& track : subscriber.Picture()) {
    std::cout << "track " << track.track_id << " is at x = " << track.position_m.x << " m\n";
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
