#pragma once

#include <prometheus/metric_family.h>
#include <prometheus/text_serializer.h>

#include <limits>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "radartrack/core/formats/text/utf8.h"
#include "radartrack/proto/conversion.h"
#include "radartrack/server/metrics/metrics.h"

namespace radartrack::server {

// The samples of one scrape.
class Scrape {
 public:
  void Count(const std::string& name, const std::string& help, const Metrics::Labels& labels,
             double value) {
    Add(name, help, prometheus::MetricType::Counter, labels).counter.value = value;
  }

  void Gauge(const std::string& name, const std::string& help, const Metrics::Labels& labels,
             double value) {
    Add(name, help, prometheus::MetricType::Gauge, labels).gauge.value = value;
  }

  void Histogram(const std::string& name, const std::string& help, const Metrics::Labels& labels,
                 const LatencyHistogram& latency) {
    auto& histogram = Add(name, help, prometheus::MetricType::Histogram, labels).histogram;
    histogram.sample_sum = latency.sum_s;
    for (std::size_t i = 0; i < latency.counts.size(); ++i) {
      histogram.sample_count += latency.counts.at(i);
      const auto& bounds_s = LatencyHistogram::kBoundsS;
      const double bound_s =
          i < bounds_s.size() ? bounds_s.at(i) : std::numeric_limits<double>::infinity();
      histogram.bucket.push_back({histogram.sample_count, bound_s});
    }
  }

  std::string Text() && {
    std::vector<prometheus::MetricFamily> families;
    families.reserve(families_.size());
    for (auto& [name, family] : families_) families.push_back(std::move(family));
    return prometheus::TextSerializer().Serialize(families);
  }

 private:
  prometheus::ClientMetric& Add(const std::string& name, const std::string& help,
                                prometheus::MetricType type, const Metrics::Labels& labels) {
    auto& family = families_.try_emplace(name, name, help, type).first->second;
    prometheus::ClientMetric& metric = family.metric.emplace_back();
    for (const auto& [key, value] : labels) metric.label.push_back({key, ValidUtf8(value)});
    return metric;
  }

  std::map<std::string, prometheus::MetricFamily> families_;
};

}  // namespace radartrack::server
