#include "radartrack/server/scenes/publishing/track_page.h"

#include <algorithm>

namespace radartrack::server {

Scene::Page CutPage(SharedUpdates tracks, const Selection& selection, std::uint64_t first_track_id,
                    std::size_t size) {
  const auto id_of = [](const auto& track) { return track->summary.track_id; };
  std::erase_if(tracks, [&](const auto& track) {
    return id_of(track) < first_track_id || !selection.Passes(track->summary, track->bytes);
  });
  Scene::Page page;
  if (tracks.size() > size) {
    std::ranges::nth_element(tracks, tracks.begin() + size, {}, id_of);
    page.next_track_id = id_of(tracks[size]);
    tracks.resize(size);
  }
  std::ranges::sort(tracks, {}, id_of);
  for (const auto& track : tracks) page.encoded_updates += track->bytes;
  return page;
}

}  // namespace radartrack::server
