#include "radartrack/server/metrics/metrics.h"

#include <utility>

#include "radartrack/server/metrics/process_usage.h"
#include "radartrack/server/metrics/sensor_metrics.h"
#include "radartrack/server/scenes/memory/memory_budget.h"

namespace radartrack::server {
namespace {

void ScrapeTracker(const SceneReport& report, Scrape& scrape) {
  const Metrics::Labels scene = {{"scene", report.name}};
  const SceneCounters& counters = report.status.counters;
  scrape.Count("radartrack_plots_accepted_total", "Plots that the tracker took.", scene,
               report.most_plots_accepted);
  scrape.Count("radartrack_plots_rejected_total", "Plots with a bad value or sensor.", scene,
               counters.plots_rejected);
  scrape.Count("radartrack_plots_late_total", "Plots that came after the reorder window.", scene,
               counters.plots_late);
  scrape.Count("radartrack_plots_degraded_total",
               "Plots not given full treatment, because of crowding or the track limit.", scene,
               counters.plots_degraded);
  scrape.Count("radartrack_clock_jumps_total", "Restarts of the picture by a clock jump.", scene,
               counters.clock_jumps);
  scrape.Count("radartrack_tracks_confirmed_total", "Tracks that were ever confirmed.", scene,
               counters.tracks_total);
  scrape.Count("radartrack_updates_total", "Track updates published.", scene,
               report.update_sequence);
  for (const auto& [status, tracks] :
       {std::pair("tentative", counters.tracks_tentative),
        std::pair("confirmed", counters.tracks_confirmed),
        std::pair("coasting", counters.tracks_coasting), std::pair("lost", counters.tracks_lost)}) {
    scrape.Gauge("radartrack_tracks", "Tracks now.", {{"scene", report.name}, {"status", status}},
                 tracks);
  }
  scrape.Gauge("radartrack_mean_normalised_innovation_squared",
               "Over recent updates of confirmed tracks: near 2 when the stated noise is right.",
               scene, counters.mean_normalised_innovation_squared);
}

void ScrapeFates(const SceneReport& report, Scrape& scrape) {
  const SceneCounters& counters = report.status.counters;
  scrape.Gauge("radartrack_plots_waiting", "Plots that have no fate yet.", {{"scene", report.name}},
               counters.plots_by_fate[Fate::kWaiting]);
  for (std::size_t i = 0; i < kFateNames.size(); ++i) {
    const auto fate = static_cast<Fate>(i);
    const std::string name(Name(fate));
    if (fate == Fate::kWaiting) continue;
    scrape.Count("radartrack_plots_by_fate_total", "Plots by what became of them.",
                 {{"scene", report.name}, {"fate", name}}, counters.plots_by_fate[fate]);
    // The other fates are those of plots alone.
    if (fate < Fate::kUnconfirmed || fate > Fate::kStationary) continue;
    const Metrics::Labels labels = {{"scene", report.name}, {"reason", name}};
    scrape.Count("radartrack_tracks_withheld_total", "Tracks that were kept off the picture.",
                 labels, counters.tracks_withheld[fate]);
    scrape.Count("radartrack_tracks_merged_total", "Tracks that were merged into others.", labels,
                 counters.tracks_merged[fate]);
  }
}

void ScrapeEvents(const SceneReport& report, Scrape& scrape) {
  const SceneStatus& status = report.status;
  scrape.Count("radartrack_events_total", "Events raised.", {{"scene", report.name}},
               status.event_sequence);
  scrape.Gauge("radartrack_approaches", "Approaches that are raised now.", {{"scene", report.name}},
               status.approaches);
  for (const ZoneStatus& zone : status.zones) {
    const Metrics::Labels labels = {{"scene", report.name}, {"zone", zone.name}};
    scrape.Gauge("radartrack_zone_occupancy", "Tracks in the zone now.", labels, zone.occupancy);
    scrape.Count("radartrack_zone_entries_total", "Entries into the zone.", labels, zone.entries);
  }
  for (const LineStatus& line : status.lines) {
    for (const auto& [direction, count] : {std::pair("left_to_right", line.left_to_right),
                                           std::pair("right_to_left", line.right_to_left)}) {
      scrape.Count("radartrack_line_crossings_total", "Crossings of the line.",
                   {{"scene", report.name}, {"line", line.name}, {"direction", direction}}, count);
    }
  }
}

void ScrapeService(const SceneReport& report, Scrape& scrape) {
  const Metrics::Labels scene = {{"scene", report.name}};
  scrape.Count("radartrack_plots_dropped_total",
               "Plots from feeds for which the queue, memory or the disk had no room.", scene,
               report.plots_dropped);
  scrape.Count("radartrack_duplicate_batches_total", "Batches that were sent again.", scene,
               report.duplicate_batches);
  scrape.Gauge("radartrack_queued_inputs", "Inputs that wait for the tracker.", scene,
               report.queued_inputs);
  scrape.Histogram("radartrack_batch_latency_seconds",
                   "From a batch's arrival until it is stored, applied and published.", scene,
                   report.latency);
  scrape.Gauge("radartrack_subscribers", "Subscribers now.", scene, report.subscribers);
  scrape.Gauge("radartrack_subscriber_backlog_updates",
               "Updates by which the slowest subscriber is behind.", scene,
               report.subscriber_backlog);
  scrape.Count("radartrack_conflations_total",
               "Times that a subscriber was too slow for every update.", scene, report.conflations);
  scrape.Count("radartrack_batches_over_budget_total", "Batches refused for want of memory.", scene,
               report.batches_over_budget);
  scrape.Gauge("radartrack_scene_set_aside", "1 if the scene could not be recovered, or failed.",
               scene, report.set_aside.empty() ? 0 : 1);
}

void ScrapeResources(const Scenes& scenes, Scrape& scrape) {
  const MemoryBudget& memory = scenes.memory();
  scrape.Gauge("radartrack_memory_budget_bytes", "The memory that the server may use.", {},
               memory.bytes());
  for (const auto& [use, bytes] :
       {std::pair("tracks", memory.track_bytes()), std::pair("history", memory.history_bytes())}) {
    scrape.Gauge("radartrack_memory_charged_bytes", "What the scenes are charged of the budget.",
                 {{"use", use}}, bytes);
  }
  const auto storage = scenes.Storage();
  if (!storage) return;
  scrape.Gauge("radartrack_storage_bytes", "The size of the recording.", {}, storage->used_bytes);
  scrape.Gauge("radartrack_storage_free_bytes", "Free room on its volume.", {},
               storage->free_bytes);
  scrape.Gauge("radartrack_storage_retention_bytes", "The size at which it is trimmed.", {},
               storage->retention_bytes);
}

// Under the names that Prometheus's own libraries give them.
void ScrapeProcess(Scrape& scrape) {
  const ProcessUsage usage = MeasureProcess();
  scrape.Count("process_cpu_seconds_total", "Processor time used.", {}, usage.cpu_s);
  scrape.Gauge("process_resident_memory_bytes", "Memory in use.", {}, usage.resident_bytes);
  scrape.Gauge("process_virtual_memory_bytes", "Address space in use.", {}, usage.virtual_bytes);
  scrape.Gauge("process_threads", "Threads now.", {}, usage.threads);
  scrape.Gauge("process_open_fds", "Open files and sockets.", {}, usage.open_files);
  scrape.Gauge("process_max_fds", "The limit on those.", {}, usage.max_files);
  scrape.Gauge("radartrack_build_info", "Always 1.",
               {{"version", RADARTRACK_VERSION}, {"compiler", __VERSION__}}, 1);
}

}  // namespace

std::atomic<std::uint64_t>& Metrics::Counter(const std::string& name, const std::string& help,
                                             const Labels& labels) {
  const std::scoped_lock lock(mutex_);
  Family& family = families_[name];
  family.help = help;
  return family.counters[labels];
}

std::atomic<std::uint64_t>& Metrics::Gauge(const std::string& name, const std::string& help) {
  const std::scoped_lock lock(mutex_);
  return families_.try_emplace(name, help, true).first->second.counters[{}];
}

std::atomic<std::uint64_t>& Metrics::RefusedLogins(const std::string& port) {
  return Counter("radartrack_refused_logins_total",
                 "Requests whose token was missing, unknown or not enough.", {{"port", port}});
}

void Metrics::OnScrape(std::function<void(const AddGauge&)> measure) {
  const std::scoped_lock lock(mutex_);
  measure_ = std::move(measure);
}

std::string Metrics::Text() const {
  Scrape scrape;
  for (const SceneReport& report : scenes_.Reports()) {
    ScrapeTracker(report, scrape);
    ScrapeFates(report, scrape);
    ScrapeSensors(report, scrape);
    ScrapeEvents(report, scrape);
    ScrapeService(report, scrape);
  }
  scrape.Gauge("radartrack_ready", "1 while the server can take input.", {},
               scenes_.Trouble().empty() ? 1 : 0);
  for (const Faults::Fault& fault : scenes_.faults().List())
    scrape.Gauge("radartrack_fault", "1 for each fault that lasts; the log has its cause.",
                 {{"kind", fault.kind}}, 1);
  ScrapeResources(scenes_, scrape);
  ScrapeProcess(scrape);
  scrape.Gauge("process_start_time_seconds", "When it began to serve, in Unix time.", {},
               start_time_s_);
  const std::scoped_lock lock(mutex_);
  if (measure_) measure_(std::bind_front(&Scrape::Gauge, &scrape));
  for (const auto& [name, family] : families_) {
    const auto add = family.is_gauge ? &Scrape::Gauge : &Scrape::Count;
    for (const auto& [labels, value] : family.counters) {
      (scrape.*add)(name, family.help, labels, value);
    }
  }
  return std::move(scrape).Text();
}

}  // namespace radartrack::server
