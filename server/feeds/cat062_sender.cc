#include "radartrack/server/feeds/cat062_sender.h"

#include <fmt/core.h>

#include <chrono>

#include "radartrack/server/logging/log.h"

namespace radartrack::server {

Cat062Sender::Cat062Sender(std::shared_ptr<boost::asio::io_context> context,
                           const FeedAddress& feed, Scenes& scenes, Metrics& metrics)
    : context_(std::move(context)),
      feed_(feed),
      scenes_(scenes),
      remote_(ResolveUdp(*context_, feed.address)),
      socket_(OpenSender(*context_, remote_, feed)),
      retry_(*context_),
      labels_{{"feed", ToString(remote_)}, {"scene", feed.scene}},
      records_(metrics.Counter("radartrack_cat062_records_total",
                               "Track updates that were written as CAT062.", labels_)),
      failed_datagrams_(metrics.Counter("radartrack_cat062_failed_datagrams_total",
                                        "CAT062 datagrams that could not be sent.", labels_)),
      withheld_(metrics.Counter("radartrack_cat062_withheld_updates_total",
                                "Track updates in another frame, or without a track number.",
                                labels_)),
      encoder_(feed.id) {
  Pull();
  LogInfo(fmt::format("CAT062 going to {} from scene \"{}\"", ToString(remote_), feed.scene));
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
    Send(0);
  } catch (const Refusal& refusal) {
    if (refusal.kind() == Refusal::Kind::kUnavailable) return;
    Warn("subscribing", refusal.what());
    subscription_.reset();
    retry_.expires_after(std::chrono::seconds(1));
    retry_.async_wait([this](const boost::system::error_code& cancelled) {
      if (!cancelled) Pull();
    });
  }
}

void Cat062Sender::Encode(const Delivery& delivery) {
  if (delivery.snapshot_start) encoder_ = asterix::Cat062Encoder(feed_.id);
  asterix::Cat062Encoder::Output output = encoder_.Encode(delivery.DecodeUpdates());
  records_ += output.records;
  withheld_ += output.in_other_frames + output.without_number;
  if (output.in_other_frames > 0) {
    Warn("framing",
         "tracks of an unplaced radar are left out, since a display would misplace them; give each "
         "sensor a position in the scene's configuration");
  }
  if (output.without_number > 0) {
    Warn("numbering", "tracks are left out, since CAT062 has only 65,536 track numbers");
  }
  blocks_ = std::move(output.blocks);
}

void Cat062Sender::Send(std::size_t index) {
  if (index == blocks_.size()) {
    blocks_.clear();
    Pull();
    return;
  }
  socket_.async_send_to(boost::asio::buffer(blocks_[index]), remote_,
                        [this, index](const boost::system::error_code& error, std::size_t) {
                          if (error) {
                            ++failed_datagrams_;
                            Warn("sending", error.message());
                          }
                          Send(index + 1);
                        });
}

void Cat062Sender::Warn(const std::string& topic, std::string_view message) const {
  const std::string& name = labels_.at("feed");
  LogWarning(topic + ' ' + name, fmt::format("CAT062 to {}: {}", name, message));
}

}  // namespace radartrack::server
