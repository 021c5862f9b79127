#include "radartrack/server/feeds/cat062_sender.h"

#include <fmt/core.h>

#include <chrono>

#include "radartrack/server/logging/log.h"

namespace radartrack::server {

Cat062Sender::Cat062Sender(std::shared_ptr<boost::asio::io_context> context,
                           const FeedAddress& feed, bool in_cluster, Scenes& scenes,
                           Metrics& metrics)
    : context_(std::move(context)),
      feed_(feed),
      in_cluster_(in_cluster),
      scenes_(scenes),
      remote_(ResolveUdp(*context_, feed.address)),
      socket_(OpenSender(*context_, remote_, feed)),
      retry_(*context_),
      next_status_(*context_),
      labels_{{"feed", ToString(remote_)}, {"scene", feed.scene}},
      records_(metrics.Counter("radartrack_cat062_records_total",
                               "Track updates that were written as CAT062.", labels_)),
      failed_datagrams_(metrics.Counter("radartrack_cat062_failed_datagrams_total",
                                        "CAT062 datagrams that could not be sent.", labels_)),
      withheld_(metrics.Counter("radartrack_cat062_withheld_updates_total",
                                "Track updates in another frame, or without a track number.",
                                labels_)),
      encoder_(feed.id, feed.display) {
  Pull();
  if (feed.status_period_s > 0) ReportStatus();
  LogInfo(fmt::format("CAT062 going to {} from scene \"{}\"", ToString(remote_), feed.scene));
}

Cat062Sender::~Cat062Sender() {
  if (in_cluster_) return;
  serving_ = false;
  Queue(encoder_.EndAll());
  if (feed_.status_period_s > 0) blocks_.push_back(StatusBlock());
  for (const std::string& block : blocks_) {
    boost::system::error_code error;
    socket_.send_to(boost::asio::buffer(block), remote_, 0, error);
    if (error) Warn("sending", error.message());
  }
}

void Cat062Sender::Pull() {
  if (!blocks_.empty()) return;
  try {
    if (!subscription_) {
      // The scene may call this after the sender has gone, but then the context no longer runs.
      subscription_ = scenes_.Find(feed_.scene)->Subscribe({}, [context = context_, this] {
        boost::asio::post(*context, [this] { Pull(); });
      });
    }
    while (blocks_.empty()) {
      const std::optional<Delivery> delivery = subscription_->Next();
      if (!delivery) return;
      Encode(*delivery);
    }
    Send();
  } catch (const Refusal& refusal) {
    serving_ = false;
    subscription_.reset();
    const bool unavailable = refusal.kind() == Refusal::Kind::kUnavailable;
    if (unavailable && in_cluster_) {
      // The next owner goes on with these tracks, so they must not be ended.
      encoder_ = asterix::Cat062Encoder(feed_.id, feed_.display);
      retry_.expires_after(std::chrono::milliseconds(100));
    } else {
      Queue(encoder_.EndAll());
      if (!blocks_.empty()) Send();
      if (!unavailable) Warn("subscribing", refusal.what());
      retry_.expires_after(std::chrono::seconds(1));
    }
    retry_.async_wait([this](const boost::system::error_code& cancelled) {
      if (!cancelled) Pull();
    });
  }
}

void Cat062Sender::Encode(const Delivery& delivery) {
  // A cluster's next owner goes on with the same numbers.
  if (!std::exchange(serving_, true) && !in_cluster_) Renumber();
  if (delivery.snapshot_start) encoder_.BeginSnapshot();
  Queue(encoder_.Encode(delivery.Decode().updates));
  if (delivery.snapshot && delivery.cursor) Queue(encoder_.EndSnapshot());
}

void Cat062Sender::Queue(asterix::Cat062Encoder::Output output) {
  records_ += output.records;
  withheld_ += output.in_other_frames + output.without_number;
  if (output.in_other_frames > 0) {
    Warn("framing",
         "tracks of an unplaced radar are left out, since a display would misplace them; give each "
         "sensor a position in the scene's configuration");
  }
  if (output.without_number > 0) {
    Warn("numbering",
         fmt::format("tracks are left out, since the display has only {} track numbers",
                     1 << feed_.display.track_number_bits));
  }
  for (std::string& block : output.blocks) blocks_.push_back(std::move(block));
}

void Cat062Sender::Renumber() {
  // What the display heard before this server started is not known, so at first the bit changes
  // twice.
  for (int changes = numbering_ ? 1 : 2; changes > 0; --changes) {
    numbering_ = !numbering_.value_or(false);
    if (feed_.status_period_s > 0) blocks_.push_back(StatusBlock());
  }
}

void Cat062Sender::ReportStatus() {
  std::string status = StatusBlock();
  // They must not pile up behind a network that is stuck.
  const bool piling_up = !blocks_.empty() && blocks_.back().front() == status.front();
  if (!piling_up && scenes_.Holds(feed_.scene)) {
    blocks_.push_back(std::move(status));
    if (blocks_.size() == 1) Send();
  }
  next_status_.expires_after(std::chrono::seconds(feed_.status_period_s));
  next_status_.async_wait([this](const boost::system::error_code& cancelled) {
    if (!cancelled) ReportStatus();
  });
}

std::string Cat062Sender::StatusBlock() const {
  const std::chrono::duration<double> now = std::chrono::system_clock::now().time_since_epoch();
  const bool cut_off = in_cluster_ && !scenes_.Trouble().empty();
  return encoder_.StatusBlock(now.count(), serving_ && !cut_off, numbering_.value_or(false));
}

void Cat062Sender::Send() {
  socket_.async_send_to(boost::asio::buffer(blocks_.front()), remote_,
                        [this](const boost::system::error_code& error, std::size_t) {
                          NoteOutcome(error);
                          blocks_.pop_front();
                          if (blocks_.empty()) return Pull();
                          Send();
                        });
}

// The socket names its interface by a number, which one that is made again does not have.
void Cat062Sender::NoteOutcome(const boost::system::error_code& error) {
  if (!std::exchange(failing_, error.failed()) && !error) return;
  const std::string& name = labels_.at("feed");
  if (!error) return scenes_.faults().Set({"CAT062 " + name});
  ++failed_datagrams_;
  std::string cause = error.message();
  try {
    socket_ = OpenSender(*context_, remote_, feed_);
  } catch (const std::runtime_error& reopening) {
    cause = reopening.what();
  }
  scenes_.faults().Set({"CAT062 " + name, fmt::format("CAT062 to {}: {}", name, cause)});
}

void Cat062Sender::Warn(const std::string& topic, std::string_view message) const {
  const std::string& name = labels_.at("feed");
  LogWarning(topic + ' ' + name, fmt::format("CAT062 to {}: {}", name, message));
}

}  // namespace radartrack::server
