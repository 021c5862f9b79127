#include "radartrack/server/cluster/inspector.h"

#include <fmt/core.h>

#include <condition_variable>
#include <future>
#include <utility>

namespace radartrack::server {
namespace {

constexpr std::chrono::seconds kInspectionPeriod{3};

// An outage says nothing of the fault either way, and shows by other means.
void InspectFor(const std::string& kind, Faults& faults, const std::function<std::string()>& find) {
  try {
    faults.Set({kind, find()});
  } catch (const cluster::Denied& denied) {
    faults.Set({kind, denied.what()});
  } catch (const cluster::Outage&) {
    return;
  }
}

}  // namespace

Inspector::Inspector(std::shared_ptr<cluster::Connection> connection, Peers& peers, Faults& faults)
    : connection_(std::move(connection)),
      peers_(peers),
      faults_(faults),
      thread_([this](const std::stop_token& stop) {
        std::mutex mutex;
        std::unique_lock lock(mutex);
        while (!stop.stop_requested()) {
          InspectAddress();
          if (!peers_.stopped()) InspectTopics();
          std::condition_variable_any().wait_for(lock, stop, kInspectionPeriod,
                                                 [] { return false; });
        }
      }) {}

void Inspector::InspectTopics() {
  InspectFor("kafka-topic", faults_, [this] {
    const cluster::LogTopic log = connection_->Review();
    return log.unfit + log.unverified;
  });
  if (peers_.stopped()) return;
  // Deleting what lies before offset 0 deletes nothing, but needs the same right.
  InspectFor("kafka-trim", faults_, [this] {
    connection_->TrimTo(0, 0);
    return "";
  });
}

void Inspector::InspectAddress() {
  const auto answered = std::make_shared<std::promise<std::optional<Refusal>>>();
  peers_.AskSelf([answered](const PeerAnswer& answer) { answered->set_value(answer.refusal); });
  const std::optional<Refusal> refusal = answered->get_future().get();
  if (peers_.stopped()) return;
  faults_.Set({"advertise",
               !refusal ? ""
                        : fmt::format("this server cannot call itself at {}, so the others cannot "
                                      "pass calls on to it. Check "
                                      "--advertise and, with TLS, that its certificate bears that "
                                      "name and may be used by a client: {}",
                                      peers_.roster().self().address, refusal->what()),
               true});
}

}  // namespace radartrack::server
