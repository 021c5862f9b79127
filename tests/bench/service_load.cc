#include "radartrack/tests/bench/service_load.h"

#include <grpcpp/grpcpp.h>

#include <algorithm>
#include <atomic>
#include <deque>
#include <stdexcept>
#include <thread>

#include "radartrack/core/evaluation/simulator.h"
#include "radartrack/proto/conversion.h"
#include "radartrack/proto/reused_message.h"
#include "radartrack/v1/tracker_service.grpc.pb.h"

namespace radartrack::bench {
namespace {

using Clock = std::chrono::steady_clock;

constexpr int kPlotsPerBatch = 1000;
constexpr std::size_t kBatchesInFlight = 8;
constexpr std::uint64_t kUpdatesInFlight = 20'000;

std::unique_ptr<v1::TrackerService::Stub> Connect(const std::string& address) {
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
  return v1::TrackerService::NewStub(
      grpc::CreateCustomChannel(address, grpc::InsecureChannelCredentials(), arguments));
}

// A subscriber that parses every response, and notes when it came.
class Listener {
 public:
  Listener(const std::string& address, bool brief) : stub_(Connect(address)) {
    v1::SubscribeRequest request;
    request.set_lossless(true);
    request.set_brief(brief);
    stream_ = stub_->Subscribe(&context_, request);
    if (!stream_->Read(response_.Renew()))
      throw std::runtime_error(stream_->Finish().error_message());
    thread_ = std::thread([this] { Listen(); });
  }

  ~Listener() { Stop(); }

  void WaitFor(std::uint64_t sequence) const {
    for (std::uint64_t seen = 0; (seen = sequence_.load()) < sequence;) sequence_.wait(seen);
    if (sequence_ == kEnded) throw std::runtime_error("a subscription ended early");
  }

  void Stop() {
    context_.TryCancel();
    if (thread_.joinable()) thread_.join();
  }

  // Once stopped.
  Clock::time_point ArrivalOf(std::uint64_t sequence) const {
    return std::ranges::lower_bound(arrivals_, sequence, {}, &Arrival::sequence)->time;
  }

 private:
  static constexpr std::uint64_t kEnded = UINT64_MAX;

  struct Arrival {
    std::uint64_t sequence;
    Clock::time_point time;
  };

  void Listen() {
    while (stream_->Read(response_.Renew())) {
      arrivals_.push_back({response_->cursor().sequence(), Clock::now()});
      sequence_ = response_->cursor().sequence();
      sequence_.notify_all();
    }
    sequence_ = kEnded;
    sequence_.notify_all();
  }

  std::unique_ptr<v1::TrackerService::Stub> stub_;
  grpc::ClientContext context_;
  std::unique_ptr<grpc::ClientReader<v1::SubscribeResponse>> stream_;
  ReusedMessage<v1::SubscribeResponse> response_;
  std::vector<Arrival> arrivals_;
  std::atomic<std::uint64_t> sequence_ = 0;
  std::thread thread_;
};

void Configure(v1::TrackerService::Stub& stub, const SceneConfig& config) {
  grpc::ClientContext context;
  v1::ReconfigureSceneRequest request;
  v1::ReconfigureSceneResponse response;
  ToProto(config, *request.mutable_config());
  const grpc::Status status = stub.ReconfigureScene(&context, request, &response);
  if (!status.ok()) throw std::runtime_error(status.error_message());
}

}  // namespace

ServiceLoad::ServiceLoad(const Scenario& scenario) : config(SceneConfigFor(scenario)) {
  std::deque<TrackUpdate> latest;
  std::size_t updates = 0;
  Tracker tracker(config, {.on_update = [&](const TrackUpdate& update) {
                    ++updates;
                    latest.push_back(update);
                    if (latest.size() > std::size_t{2} * kPlotsPerBatch) latest.pop_front();
                  }});
  const bool rotating = scenario.sensors.front().rotating;
  Simulator simulator(scenario);
  for (Simulation scan; simulator.Next(scan);) {
    if (!rotating) batches.emplace_back();
    for (Plot& plot : scan.plots) {
      if (rotating && plots % kPlotsPerBatch == 0) batches.emplace_back();
      ++plots;
      plot.number.reset();
      tracker.Add(plot);
      AppendToProto(plot, *batches.back().mutable_batch());
    }
    if (rotating) continue;
    tracker.Add(ClockTick{scan.end_s});
    AppendToProto(ClockTick{scan.end_s}, *batches.back().mutable_batch());
  }
  for (v1::IngestRequest& batch : batches) batch.set_recorded(true);
  std::string bytes;
  for (std::size_t i = 0; i < updates / batches.size(); ++i) {
    AppendAsResponse(latest.at(i), updates / 2 + i, bytes);
  }
  typical_response.ParseFromString(bytes);
}

Delivery Deliver(const std::string& address, const ServiceLoad& load, int subscribers,
                 std::chrono::duration<double> interval) {
  const auto stub = Connect(address);
  Configure(*stub, load.config);
  std::deque<Listener> listeners;
  for (int i = 0; i < subscribers; ++i) listeners.emplace_back(address, load.brief);

  grpc::ClientContext context;
  const auto stream = stub->Ingest(&context);
  std::vector<std::uint64_t> sequences;  // Of each batch's last update.
  const auto acknowledge = [&](std::uint64_t slack) {
    v1::IngestResponse response;
    if (!stream->Read(&response)) throw std::runtime_error(stream->Finish().error_message());
    if (response.rejections_size() > 0) throw std::runtime_error(response.rejections(0).message());
    const std::uint64_t sequence = sequences.emplace_back(response.update_sequence());
    for (const Listener& listener : listeners)
      listener.WaitFor(sequence - std::min(sequence, slack));
  };

  const auto start = Clock::now();
  for (std::size_t i = 0; i < load.batches.size(); ++i) {
    std::this_thread::sleep_until(start + interval * i);
    stream->Write(load.batches[i]);
    if (i >= kBatchesInFlight) acknowledge(kUpdatesInFlight);
  }
  while (sequences.size() < load.batches.size()) acknowledge(0);
  Delivery delivery{.elapsed_s = std::chrono::duration<double>(Clock::now() - start).count()};
  if (sequences.back() == 0) throw std::runtime_error("the service made no tracks");
  stream->WritesDone();
  stream->Finish();

  listeners.front().Stop();
  for (std::size_t i = 1; i < sequences.size(); ++i) {
    if (sequences[i] == sequences[i - 1]) continue;
    const std::chrono::duration<double> latency =
        listeners.front().ArrivalOf(sequences[i]) - (start + interval * i);
    delivery.latencies_s.push_back(latency.count());
  }
  return delivery;
}

}  // namespace radartrack::bench
