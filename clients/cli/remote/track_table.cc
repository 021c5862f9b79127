#include "radartrack/clients/cli/remote/track_table.h"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "radartrack/clients/cli/output/console.h"
#include "radartrack/core/formats/text/wording.h"
#include "radartrack/core/geometry/units.h"

namespace radartrack::cli {
namespace {

constexpr std::string_view kTableLayout = "{:>7} {:<9} {:>8} {:>8} {:>6} {:>9} {:>10} {:>5}  {}\n";

// It leaves room for what was printed before the table, such as the address of the scope.
std::size_t RowsThatFit() {
  winsize window{};
  const int height = ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) == 0 ? window.ws_row : 0;
  return std::max((height > 0 ? height : 24) - 9, 1);
}

std::string IdentityOf(const TrackUpdate& track) {
  std::string identity = track.name.empty() ? track.callsign : track.name;
  if (track.mmsi)
    identity = fmt::format("{:09}{}{}", *track.mmsi, identity.empty() ? "" : " ", identity);
  if (identity.empty() && track.mode_s) identity = fmt::format("{:06X}", *track.mode_s);
  if (identity.empty() && track.mode_a) identity = fmt::format("{:04o}", *track.mode_a);
  if (!track.frame.empty()) identity += fmt::format(" @{}", track.frame);
  for (const auto& [key, value] : track.labels) identity += fmt::format(" [{}={}]", key, value);
  std::ranges::replace(identity, '\n', ' ');
  return Printable(identity);
}

std::string TableRow(const TrackUpdate& track) {
  const Vector3& velocity = track.velocity_mps;
  const auto course_deg = std::lround(std::atan2(velocity.x, velocity.y) / kRadiansPerDegree);
  return fmt::format(kTableLayout, track.track_id, Name(track.status),
                     std::lround(track.position_m.x), std::lround(track.position_m.y),
                     track.has_height ? std::to_string(std::lround(track.position_m.z)) : "",
                     fmt::format("{:.1f}", std::hypot(velocity.x, velocity.y)),
                     (course_deg + 360) % 360, track.health.hits, IdentityOf(track));
}

std::string TableText(std::string_view title, std::span<const TrackUpdate> tracks,
                      std::size_t most_rows) {
  std::string text = Printable(title);
  if (tracks.empty()) return text + ": no tracks\n";
  text += fmt::format(": {} at {:.1f} s\n", Counted(tracks.size(), "tracks"),
                      std::ranges::max_element(tracks, {}, &TrackUpdate::time_s)->time_s);
  text += fmt::format(kTableLayout, "track", "status", "x_m", "y_m", "z_m", "speed_mps",
                      "course_deg", "hits", "identity");
  for (const TrackUpdate& track : tracks.first(std::min(tracks.size(), most_rows))) {
    text += TableRow(track);
  }
  if (tracks.size() > most_rows) text += fmt::format("and {} more\n", tracks.size() - most_rows);
  return text;
}

}  // namespace

TrackTable::TrackTable(std::ostream& stream, bool redraw)
    : stream_(stream), redraws_(redraw && isatty(STDOUT_FILENO) == 1) {}

void TrackTable::Show(std::string_view title, std::span<const TrackUpdate> tracks) {
  std::string text = TableText(title, tracks, redraws_ ? RowsThatFit() : tracks.size());
  if (text == shown_) return;
  if (redraws_) {
    // Up over the old table and clear it; then write without wrapping, so that lines can be
    // counted.
    if (!shown_.empty()) stream_ << "\x1b[" << std::ranges::count(shown_, '\n') << "F\x1b[J";
    stream_ << "\x1b[?7l" << text << "\x1b[?7h";
  } else {
    stream_ << (shown_.empty() ? "" : "\n") << text;
  }
  stream_.flush();
  shown_ = std::move(text);
}

}  // namespace radartrack::cli
