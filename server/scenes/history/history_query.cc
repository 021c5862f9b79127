#include "radartrack/server/scenes/history/history_query.h"

#include <algorithm>
#include <cmath>

#include "radartrack/proto/fields.h"
#include "radartrack/server/scenes/checks.h"

namespace radartrack::server {
namespace {

using recording::v1::HistorySpan;

constexpr std::uint32_t kMostPageItems = 4000;
constexpr std::size_t kMostPageBytes = 3 << 20;
// A search that has found too little by now goes on in the next call, so that none times out.
constexpr std::chrono::seconds kLongestSearch{2};

// The conditions of a request.
class HistoryFilter {
 public:
  explicit HistoryFilter(const v1::GetHistoryRequest& request)
      : request_(request),
        track_ids_(request.track_ids().begin(), request.track_ids().end()),
        keys_(KeysOf(ValueIf(request.has_mmsi(), request.mmsi()),
                     ValueIf(request.has_mode_s(), request.mode_s()),
                     ValueIf(request.has_mode_a(), request.mode_a()), request.callsign())),
        from_s_(request.has_from_time_s() ? request.from_time_s() : -HUGE_VAL),
        to_s_(request.has_to_time_s() ? request.to_time_s() : HUGE_VAL) {
    std::ranges::sort(track_ids_);
    const auto require = [](bool holds, const char* rule) {
      if (!holds) throw Refusal(Refusal::Kind::kInvalid, rule);
    };
    require(from_s_ <= to_s_, "from_time_s must be at or before to_time_s");
    require(InRegion(FromProto(request.region().min_m())),
            "region must have min_m at or below max_m");
    require(!request.events() || keys_ == IdentityKeys{},
            "events are found by track_ids, and not by an identity");
    require(request.events() || request.name().empty(),
            "name is that of a zone or a line, so it needs events");
  }

  bool Overlaps(double from_s, double to_s) const { return from_s <= to_s_ && to_s >= from_s_; }

  bool MayHold(const recording::v1::HistorySegment::Block& block) const {
    if (block.events() || request_.events()) return block.events() == request_.events();
    const auto id = std::ranges::lower_bound(track_ids_, block.first_track_id());
    return (track_ids_.empty() || (id != track_ids_.end() && *id <= block.last_track_id())) &&
           HasKeys(block.identities());
  }

  bool MayPass(const UpdateSummary& update) const {
    return Lists(update.track_id) && update.ever_confirmed &&
           Overlaps(update.time_s, update.time_s) && InRegion(update.position_m) &&
           HasKeys(update.identities);
  }

  bool Passes(const v1::TrackUpdate& update) const {
    return Lists(update.track_id()) && Overlaps(update.time_s(), update.time_s()) &&
           InRegion({update.position_m().x(), update.position_m().y()}) &&
           (!request_.has_mmsi() || (update.has_mmsi() && update.mmsi() == request_.mmsi())) &&
           (!request_.has_mode_s() ||
            (update.has_mode_s() && update.mode_s() == request_.mode_s())) &&
           (!request_.has_mode_a() ||
            (update.has_mode_a() && update.mode_a() == request_.mode_a())) &&
           (request_.callsign().empty() || update.callsign() == request_.callsign());
  }

  bool Passes(const v1::SceneEvent& event) const {
    return (Lists(event.track_id()) || Lists(event.other_track_id())) &&
           Overlaps(event.time_s(), event.time_s()) && InRegion(FromProto(event.position_m())) &&
           (request_.name().empty() || event.name() == request_.name());
  }

 private:
  bool Lists(std::uint64_t id) const {
    return track_ids_.empty() || std::ranges::binary_search(track_ids_, id);
  }

  bool InRegion(Vector2 place_m) const {
    const v1::Region& region = request_.region();
    return !request_.has_region() ||
           (place_m.x >= region.min_m().x() && place_m.x <= region.max_m().x() &&
            place_m.y >= region.min_m().y() && place_m.y <= region.max_m().y());
  }

  bool HasKeys(const auto& held) const {
    return std::ranges::all_of(keys_, [&](std::uint32_t key) {
      return key == 0 || std::find(held.begin(), held.end(), key) != held.end();
    });
  }

  const v1::GetHistoryRequest& request_;
  std::vector<std::uint64_t> track_ids_;
  IdentityKeys keys_;
  double from_s_;
  double to_s_;
};

// Walks through the store and then through memory, in order of sequence.
class HistorySearch {
 public:
  HistorySearch(const History& history, const v1::GetHistoryRequest& request)
      : history_(history),
        filter_(request),
        of_events_(request.events()),
        page_size_(request.page_size() == 0 ? kMostPageItems
                                            : std::min(request.page_size(), kMostPageItems)),
        reached_(ParsePageToken(request.page_token())),
        begun_(!request.page_token().empty()),
        stored_(history.OpenStored()) {}

  v1::GetHistoryResponse Run() && {
    NoteBeginning();
    while (!Stopped() && (of_events_ ? Step(history_.EventsAfter(reached_))
                                     : Step(history_.UpdatesAfter(reached_)))) {
    }
    if (stopped_) page_.set_next_page_token(std::to_string(reached_));
    return std::move(page_);
  }

 private:
  void NoteBeginning() {
    const auto held = history_.UpdatesAfter(0);
    const std::vector<HistorySpan> spans = stored_ ? stored_->List() : std::vector<HistorySpan>();
    page_.set_from_first_update((spans.empty() ? held.after : spans.front().after_update()) == 0);
    if (!spans.empty()) {
      page_.set_begin_time_s(spans.front().from_time_s());
    } else if (!held.items.empty()) {
      page_.set_begin_time_s(held.items.front()->from_time_s);
    }
  }

  bool Stopped() {
    const std::size_t items = page_.updates_size() + page_.events_size();
    return stopped_ = stopped_ || items == page_size_ || bytes_ > kMostPageBytes;
  }

  // Returns whether there may be more. Memory lets go only of what is stored or lost for good, so
  // the store is listed after memory has been looked at.
  template <typename Item>
  bool Step(const History::Slice<Item>& held) {
    if (held.after > reached_) {
      SearchStore();
      if (!stopped_) SkipTo(held.after);
      return true;
    }
    for (const Item& item : held.items) {
      if (Stopped()) break;
      Search(item);
    }
    begun_ = true;
    stopped_ |= !held.items.empty() && Clock::now() > deadline_;
    return !held.items.empty();
  }

  void SkipTo(std::uint64_t sequence) {
    if (sequence > reached_ && begun_) page_.set_thinned(true);
    reached_ = std::max(reached_, sequence);
  }

  void SearchStore() {
    if (!stored_) return;
    for (const HistorySpan& span : stored_->List()) {
      const std::uint64_t last = of_events_ ? span.last_event() : span.last_update();
      if (last <= reached_) continue;
      SkipTo(of_events_ ? span.after_event() : span.after_update());
      if (filter_.Overlaps(span.from_time_s(), span.to_time_s())) {
        const auto bodies = stored_->Read(span, std::bind_front(&HistoryFilter::MayHold, &filter_));
        if (!bodies) continue;
        SearchBlocks(*bodies);
      }
      begun_ = true;
      if (Stopped()) return;
      reached_ = last;
      if (stopped_ = Clock::now() > deadline_; stopped_) return;
    }
  }

  void SearchBlocks(const std::vector<std::string>& bodies) {
    std::string bytes;
    for (const std::string& body : bodies) bytes += UnpackBlock(body);
    if (of_events_)
      return Take(*recording::Decode<v1::SubscribeEventsResponse>(bytes).mutable_events(),
                  *page_.mutable_events());
    auto found = recording::Decode<v1::SubscribeResponse>(bytes);
    std::sort(found.mutable_updates()->pointer_begin(), found.mutable_updates()->pointer_end(),
              [](const auto* a, const auto* b) { return a->sequence() < b->sequence(); });
    Take(*found.mutable_updates(), *page_.mutable_updates());
  }

  void Search(const std::shared_ptr<const Publication>& publication) {
    if (filter_.Overlaps(publication->from_time_s, publication->to_time_s)) {
      std::string bytes;
      for (const Publication::Entry& entry : publication->entries) {
        if (filter_.MayPass(entry.summary)) bytes += publication->BytesOf(entry);
      }
      Take(*recording::Decode<v1::SubscribeResponse>(bytes).mutable_updates(),
           *page_.mutable_updates());
    }
    if (!Stopped()) reached_ = publication->last_sequence();
  }

  void Search(const EncodedEvent& event) {
    Take(*recording::Decode<v1::SubscribeEventsResponse>(event.bytes).mutable_events(),
         *page_.mutable_events());
  }

  // Moves those of `found` that pass into the page, for as long as it has room.
  void Take(auto& found, auto& taken) {
    for (auto& item : found) {
      if (item.sequence() <= reached_) continue;
      if (Stopped()) return;
      reached_ = item.sequence();
      if (!filter_.Passes(item)) continue;
      bytes_ += item.ByteSizeLong();
      taken.Add(std::move(item));
    }
  }

  const History& history_;
  const HistoryFilter filter_;
  const bool of_events_;
  const std::uint32_t page_size_;
  const Clock::time_point deadline_ = Clock::now() + kLongestSearch;
  std::uint64_t reached_;  // All up to this sequence number has been searched.
  bool begun_;             // What is missing before history begins is no gap in it.
  bool stopped_ = false;
  std::size_t bytes_ = 0;
  std::unique_ptr<HistoryReader> stored_;
  v1::GetHistoryResponse page_;
};

}  // namespace

v1::GetHistoryResponse QueryHistory(const History& history,
                                    const v1::GetHistoryRequest& request) try {
  return HistorySearch(history, request).Run();
} catch (const recording::StorageError& error) {
  throw Refusal(Refusal::Kind::kFellBehind, error.what());
}

}  // namespace radartrack::server
