#include "radartrack/server/feeds/feeds.h"

#include <fmt/core.h>

#include <algorithm>
#include <list>
#include <map>
#include <stdexcept>
#include <thread>

#include "radartrack/server/access/access.h"
#include "radartrack/server/feeds/asterix_receiver.h"
#include "radartrack/server/feeds/cat062_sender.h"
#include "radartrack/server/logging/log.h"

namespace radartrack::server {

// Runs a context, even while it has nothing to do, until the end of its own scope.
class FeedThread {
 public:
  explicit FeedThread(boost::asio::io_context& context)
      : context_(context), thread_([&context] {
          const auto work = boost::asio::make_work_guard(context);
          context.run();
        }) {}
  ~FeedThread() { context_.stop(); }

 private:
  boost::asio::io_context& context_;
  std::jthread thread_;
};

namespace {

// Calls `open` with each address, and names the flag in its error.
template <typename Open>
void OpenFeeds(std::string_view flag, const std::vector<std::string>& texts, const Open& open) {
  for (const std::string& text : texts) {
    const FeedAddress feed = ParseFeedAddress(flag, text);
    try {
      open(feed);
    } catch (const std::runtime_error& error) {
      throw std::runtime_error(fmt::format("{} {}: {}", flag, text, error.what()));
    }
  }
}

// A group that carries the radars may also carry the scene's own tracks, which must not come back
// as plots.
bool HearsOwnTracks(const FeedAddress& feed, const FeedOptions& options) {
  return std::ranges::any_of(options.cat062_out, [&](const std::string& text) {
    const FeedAddress out = ParseFeedAddress(kCat062OutFlag, text);
    const bool any_host = feed.address.host == "0.0.0.0" || feed.address.host == "::";
    return out.scene == feed.scene && out.address.port == feed.address.port &&
           (any_host || out.address.host == feed.address.host);
  });
}

}  // namespace

class Feeds::Implementation {
 public:
  Implementation(const FeedOptions& options, Scenes& scenes, const Access& access,
                 Metrics& metrics) {
    OpenFeeds(kAsterixInFlag, options.asterix_in, [&](FeedAddress feed) {
      if (!IsLoopback(feed.address.host) && feed.from.empty() && !access.insecure()) {
        throw std::runtime_error(
            "anyone on the network could send plots; name the radars with from=ADDRESS, or give "
            "--insecure");
      }
      if (HearsOwnTracks(feed, options)) {
        feed.decoding.skipped_categories.set(asterix::kCat062.category);
      }
      boost::system::error_code no_address;
      if (options.in_cluster &&
          !boost::asio::ip::make_address(feed.address.host, no_address).is_multicast()) {
        LogWarning("unicast " + ToString(feed.address),
                   fmt::format("ASTERIX feed {} is not multicast: only the scene's owner uses what "
                               "it hears, so the radars must send to every server",
                               ToString(feed.address)));
      }
      auto& intake = intakes_.try_emplace(feed.scene, feed.scene, scenes, metrics).first->second;
      receivers_.emplace_back(receiving_, feed, intake, metrics, scenes.faults());
    });
    OpenFeeds(kCat062OutFlag, options.cat062_out, [&](const FeedAddress& feed) {
      senders_.emplace_back(sending_, feed, options.in_cluster, scenes, metrics);
    });
    if (!receivers_.empty()) threads_.emplace_back(receiving_);
    if (!senders_.empty()) threads_.emplace_back(*sending_);
  }

 private:
  boost::asio::io_context receiving_;
  std::shared_ptr<boost::asio::io_context> sending_ = std::make_shared<boost::asio::io_context>();
  std::map<std::string, SceneIntake> intakes_;
  std::list<AsterixReceiver> receivers_;
  std::list<Cat062Sender> senders_;
  std::list<FeedThread> threads_;  // Last, so that they stop first.
};

Feeds::Feeds(const FeedOptions& options, Scenes& scenes, const Access& access, Metrics& metrics)
    : implementation_(std::make_unique<Implementation>(options, scenes, access, metrics)) {}

Feeds::~Feeds() = default;

}  // namespace radartrack::server
