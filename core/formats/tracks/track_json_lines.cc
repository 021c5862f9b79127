#include <cmath>
#include <utility>

#include "radartrack/core/formats/text/json_object.h"
#include "radartrack/core/formats/tracks/track_formats.h"
#include "radartrack/core/formats/tracks/update_table.h"

namespace radartrack {
namespace {

constexpr int kRatioDecimals = 6;

void WriteAxisHealth(const AxisHealth& axis, TextBuffer& out) {
  JsonObject json(out);
  json.Number("innovation_m", axis.innovation_m, kMetreDecimals);
  json.Number("innovation_sigma_m", axis.innovation_sigma_m, kMetreDecimals);
  json.Number("tracking_index", axis.tracking_index, 9);
  json.Number("alpha", axis.gains.alpha, 9);
  json.Number("beta", axis.gains.beta, 9);
  json.Number("gamma", axis.gains.gamma, 9);
  json.Close();
}

void WriteTrackHealth(const TrackHealth& health, TextBuffer& out) {
  JsonObject json(out);
  json.Number("line_of_sight_deg", health.line_of_sight_deg, kMetreDecimals);
  WriteAxisHealth(health.along, json.Key("along"));
  WriteAxisHealth(health.across, json.Key("across"));
  json.Number("normalised_innovation_squared", health.normalised_innovation_squared,
              kRatioDecimals);
  json.Number("gate_sigmas", health.gate_sigmas, kRatioDecimals);
  json.Number("manoeuvre_noise_mps2", health.manoeuvre_noise_mps2, kRatioDecimals);
  json.Number("existence_probability", health.existence_probability, kRatioDecimals);
  json.Count("hits", health.hits);
  json.Count("misses", health.misses);
  json.Number("plot_age_s", health.plot_age_s, kRatioDecimals);
  json.Text("reset_reason", Name(health.reset_reason));
  json.Close();
}

void WriteStateCovariance(const StateCovariance& covariance, TextBuffer& out) {
  char before = '[';
  for (const double element : covariance.upper_triangle) {
    out.Put(std::exchange(before, ','));
    if (std::isfinite(element)) {
      out.PutFixed(element, VarianceDecimals(std::abs(element)));
    } else {
      out.Put("null");
    }
  }
  out.Put(']');
}

struct JsonRow : JsonObject {
  using JsonObject::JsonObject;

  void Covariance(const char* key, const StateCovariance& covariance) {
    WriteStateCovariance(covariance, Key(key));
  }
  void Health(const char* key, const TrackHealth& health) { WriteTrackHealth(health, Key(key)); }
};

class TrackJsonLinesWriter final : public TrackWriter {
 public:
  explicit TrackJsonLinesWriter(std::ostream& stream) : out_(stream) {}

  void Write(const TrackUpdate& update) override {
    JsonRow json(out_);
    ForEachUpdateColumn(update, json);
    json.Close();
    out_.Put('\n');
  }

  void Flush() override { out_.Flush(); }

 private:
  TextBuffer out_;
};

}  // namespace

std::unique_ptr<TrackWriter> MakeTrackJsonLinesWriter(std::ostream& stream) {
  return std::make_unique<TrackJsonLinesWriter>(stream);
}

}  // namespace radartrack
