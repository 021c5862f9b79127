#include "radartrack/server/cluster/membership.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <iterator>
#include <span>
#include <tuple>
#include <utility>

#include "radartrack/server/logging/log.h"

namespace radartrack::server {
namespace {

constexpr const char* kSessionKey = "session.timeout.ms";
constexpr int kShortSessionMs = 3000;
// It is doubled until the brokers take it, which by default they do at 6 s.
constexpr int kLongestSessionMs = 48'000;

}  // namespace

Membership::Membership(cluster::Location location, cluster::Settings settings,
                       const std::string& address, Faults& faults, std::function<void()> on_change)
    : location_(std::move(location)),
      settings_(std::move(settings)),
      faults_(faults),
      on_change_(std::move(on_change)),
      may_lengthen_session_(
          settings_.emplace(kSessionKey, std::to_string(kShortSessionMs)).second) {
  settings_["group.id"] = location_.name;
  // Ranges are given out in order of id, so a server that restarts gets its own back.
  settings_.emplace("client.id", "radartrack").first->second += "-" + address;
  // Servers share their settings, and two with one such id would fence each other.
  if (const auto id = settings_.find("group.instance.id"); id != settings_.end()) {
    const auto is_refused = [](unsigned char letter) { return std::isalnum(letter) == 0; };
    std::ranges::replace_copy_if(address, std::back_inserter(id->second += '-'), is_refused, '-');
  }
  Join();
  thread_ = std::jthread([this](const std::stop_token& stop) {
    while (!stop.stop_requested()) {
      Poll();
      const int session_ms = std::stoi(settings_[kSessionKey]);
      if (std::exchange(session_refused_, false) && may_lengthen_session_ &&
          session_ms < kLongestSessionMs) {
        LogWarning("session", fmt::format("the brokers refuse a session of {} ms, so a dead server "
                                          "is missed only after {} ms: set their "
                                          "group.min.session.timeout.ms={}",
                                          session_ms, 2 * session_ms, kShortSessionMs));
        settings_[kSessionKey] = std::to_string(2 * session_ms);
      } else if (!std::exchange(denied_, false)) {
        continue;
      } else {
        // librdkafka does not try again by itself, and the right may be granted at any time.
        std::this_thread::sleep_for(std::chrono::seconds(1));
      }
      Leave();
      Join();
    }
    Leave();
  });
}

Assignment Membership::Of(int partition) const {
  const std::scoped_lock lock(mutex_);
  if (!assigned_) return Assignment::kUndecided;
  return assigned_->contains(partition) ? Assignment::kMine : Assignment::kOthers;
}

void Membership::Rebalance(rd_kafka_t* client, rd_kafka_resp_err_t event,
                           rd_kafka_topic_partition_list_t* partitions, void* self) {
  std::optional<std::set<int>> assigned;
  if (event == RD_KAFKA_RESP_ERR__ASSIGN_PARTITIONS) {
    assigned.emplace();
    for (const auto& one : std::span(partitions->elems, partitions->cnt)) {
      assigned->insert(one.partition);
    }
  }
  const cluster::Partitions none(rd_kafka_topic_partition_list_new(0));
  rd_kafka_assign(client, assigned ? none.get() : nullptr);
  auto& membership = *static_cast<Membership*>(self);
  if (assigned) membership.faults_.Set({"kafka-group"});
  {
    const std::scoped_lock lock(membership.mutex_);
    membership.assigned_ = std::move(assigned);
  }
  membership.on_change_();
}

void Membership::Join() {
  cluster::Config config = cluster::MakeConfig(settings_);
  rd_kafka_conf_set_opaque(config.get(), this);
  rd_kafka_conf_set_rebalance_cb(config.get(), Rebalance);
  member_ = cluster::Open(RD_KAFKA_CONSUMER, std::move(config));
  rd_kafka_poll_set_consumer(member_.get());
  const cluster::Partitions topics(rd_kafka_topic_partition_list_new(1));
  rd_kafka_topic_partition_list_add(topics.get(), location_.log_topic().c_str(),
                                    RD_KAFKA_PARTITION_UA);
  cluster::Check(rd_kafka_subscribe(member_.get(), topics.get()), "join the group");
}

void Membership::Poll() {
  constexpr int kPollMs = 50;
  const cluster::Message event(rd_kafka_consumer_poll(member_.get(), kPollMs));
  if (event && event->err != RD_KAFKA_RESP_ERR_NO_ERROR) {
    session_refused_ |= event->err == RD_KAFKA_RESP_ERR_INVALID_SESSION_TIMEOUT;
    try {
      cluster::Check(event->err, "join the group " + location_.name,
                     rd_kafka_message_errstr(event.get()));
    } catch (const cluster::Denied& denied) {
      denied_ = !session_refused_ || !may_lengthen_session_;
      if (denied_) faults_.Set({"kafka-group", denied.what(), true});
    } catch (const cluster::Outage& outage) {
      LogWarning("Kafka group", outage.what());
    }
  }
  // A heartbeat is how a member learns of a rebalance, and librdkafka sends one only when its
  // thread wakes. Any question wakes it.
  rd_kafka_topic_partition_list_t* answer = nullptr;
  rd_kafka_assignment(member_.get(), &answer);
  const cluster::Partitions unused(answer);
}

// If Kafka does not answer, the handle cannot be destroyed, and is left to the end of the process.
void Membership::Leave() {
  const cluster::Queue queue(rd_kafka_queue_get_consumer(member_.get()));
  rd_kafka_error_destroy(rd_kafka_consumer_close_queue(member_.get(), queue.get()));
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(2);
  while (rd_kafka_consumer_closed(member_.get()) == 0) {
    if (std::chrono::steady_clock::now() > deadline) {
      std::ignore = member_.release();
      return;
    }
    const cluster::Message ignored(rd_kafka_consumer_poll(member_.get(), 5));
  }
}

}  // namespace radartrack::server
