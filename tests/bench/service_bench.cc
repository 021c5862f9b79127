#include <absl/synchronization/mutex.h>
#include <grpcpp/grpcpp.h>

#include <algorithm>
#include <atomic>
#include <ctime>
#include <stdexcept>
#include <thread>
#include <utility>

#include "radartrack/core/evaluation/statistics.h"
#include "radartrack/proto/conversion.h"
#include "radartrack/tests/bench/benchmarks.h"
#include "radartrack/tests/bench/service_load.h"
#include "radartrack/tests/support/server_process.h"
#include "radartrack/v1/tracker_service.grpc.pb.h"

namespace radartrack::bench {
namespace {

// Parses each batch, acknowledges it, and sends one subscriber a response that is already made.
class NullService final : public v1::TrackerService::Service {
 public:
  explicit NullService(const ServiceLoad& load) : load_(load) {}

  grpc::Status ReconfigureScene(grpc::ServerContext*, const v1::ReconfigureSceneRequest*,
                                v1::ReconfigureSceneResponse*) override {
    return grpc::Status::OK;
  }

  grpc::Status Ingest(
      grpc::ServerContext*,
      grpc::ServerReaderWriter<v1::IngestResponse, v1::IngestRequest>* stream) override {
    v1::IngestResponse response;
    for (v1::IngestRequest request; stream->Read(&request);) {
      response.set_update_sequence(++batches_ * load_.typical_response.updates_size());
      batches_.notify_all();
      stream->Write(response);
    }
    batches_ = load_.batches.size();  // Frees the subscriber of a producer that gave up.
    batches_.notify_all();
    return grpc::Status::OK;
  }

  grpc::Status Subscribe(grpc::ServerContext* context, const v1::SubscribeRequest*,
                         grpc::ServerWriter<v1::SubscribeResponse>* stream) override {
    v1::SubscribeResponse response = load_.typical_response;
    stream->Write({});
    for (std::size_t sent = 0; sent < load_.batches.size(); ++sent) {
      batches_.wait(sent);
      response.mutable_cursor()->set_sequence((sent + 1) * response.updates_size());
      stream->Write(response);
    }
    while (!context->IsCancelled()) std::this_thread::sleep_for(std::chrono::milliseconds(10));
    return grpc::Status::CANCELLED;
  }

 private:
  const ServiceLoad& load_;
  std::atomic<std::size_t> batches_ = 0;
};

Delivery DeliverToNull(const ServiceLoad& load, std::chrono::duration<double> interval = {}) {
  NullService service(load);
  int port = 0;
  const auto server = grpc::ServerBuilder()
                          .AddListeningPort("127.0.0.1:0", grpc::InsecureServerCredentials(), &port)
                          .RegisterService(&service)
                          .BuildAndStart();
  return Deliver("127.0.0.1:" + std::to_string(port), load, 1, interval);
}

Delivery DeliverToServer(const ServiceLoad& load, std::vector<std::string> flags = {},
                         std::chrono::duration<double> interval = {}) {
  const test::ServerProcess server(std::move(flags));
  return Deliver(server.address(), load, 1, interval);
}

ServiceLoad LoadOf(std::uint32_t targets, bool rotating, double scans) {
  Scenario scenario = StandardLoad(targets, rotating);
  scenario.duration_s = std::max(10.0, scans);
  return ServiceLoad(scenario);
}

double ProcessorSeconds(pid_t process) {
  clockid_t clock{};
  timespec time{};
  if (clock_getcpuclockid(process, &clock) != 0 || clock_gettime(clock, &time) != 0) {
    throw std::runtime_error("cannot read a process's processor time");
  }
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

void MeasureThroughput(benchmark::State& state, double scale) {
  ServiceLoad load = LoadOf(10'000, /*rotating=*/true, 100 * scale);
  for ([[maybe_unused]] const auto iteration : state) {
    const test::ScratchFolder folder;
    state.counters["null_rate"] = load.plots / DeliverToNull(load).elapsed_s;
    state.counters["rate"] = load.plots / DeliverToServer(load).elapsed_s;
    state.counters["stored_rate"] =
        load.plots / DeliverToServer(load, {"--data-dir", folder.Path("data")}).elapsed_s;
    load.brief = true;
    state.counters["brief_rate"] = load.plots / DeliverToServer(load).elapsed_s;
    const std::string whole = load.typical_response.SerializeAsString();
    std::string brief;
    AppendInBrief(whole, brief);
    state.counters["whole_bytes"] = 1.0 * whole.size() / load.typical_response.updates_size();
    state.counters["brief_bytes"] = 1.0 * brief.size() / load.typical_response.updates_size();
  }
}

void MeasureLatency(benchmark::State& state, double scale) {
  const ServiceLoad load = LoadOf(1000, /*rotating=*/false, 4000 * scale);
  for ([[maybe_unused]] const auto iteration : state) {
    const std::chrono::duration<double> interval(2 * DeliverToServer(load).elapsed_s /
                                                 load.batches.size());
    const std::vector<double> latencies_s = DeliverToServer(load, {}, interval).latencies_s;
    state.counters["frames_per_s"] = 1 / interval.count();
    state.counters["median_ms"] = 1e3 * Quantile(latencies_s, 0.5);
    state.counters["p99_ms"] = 1e3 * Quantile(latencies_s, 0.99);
    state.counters["null_p99_ms"] = 1e3 * Quantile(DeliverToNull(load, interval).latencies_s, 0.99);
  }
}

void MeasureSubscribers(benchmark::State& state, double scale) {
  constexpr int kMany = 100;
  const ServiceLoad load = LoadOf(1000, /*rotating=*/false, 40 * scale);
  const auto server_us_per_batch = [&](int subscribers) {
    const test::ServerProcess server;
    const double before_s = ProcessorSeconds(server.id());
    Deliver(server.address(), load, subscribers);
    return 1e6 * (ProcessorSeconds(server.id()) - before_s) / load.batches.size();
  };
  for ([[maybe_unused]] const auto iteration : state) {
    const double one_us = server_us_per_batch(1);
    state.counters["one_us"] = one_us;
    state.counters["one_more_us"] = (server_us_per_batch(kMany) - one_us) / (kMany - 1);
    state.counters["batch_bytes"] = load.typical_response.ByteSizeLong();
  }
}

}  // namespace

void RegisterServiceBenchmarks(double scale) {
  // As in radartrack-server, so that the null service has the same gRPC.
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
  Register("service", MeasureThroughput, scale)->Iterations(1);
  Register("latency", MeasureLatency, scale)->Iterations(1);
  Register("subscribers", MeasureSubscribers, scale)->Iterations(1);
}

}  // namespace radartrack::bench
