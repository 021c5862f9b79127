#include "radartrack/core/tracking/tracker.h"

#include <utility>

#include "radartrack/core/tracking/internal/loop/scene_tracker.h"

namespace radartrack {

Tracker::Tracker(SceneConfig config, TrackerOutput output)
    : implementation_(std::make_unique<Implementation>(std::move(config), std::move(output))) {}

Tracker::Tracker(Tracker&&) noexcept = default;
Tracker& Tracker::operator=(Tracker&&) noexcept = default;
Tracker::~Tracker() = default;

std::optional<Rejection> Tracker::Add(const Plot& plot) { return implementation_->Add(plot); }

std::optional<Rejection> Tracker::Add(const Input& input) {
  auto rejection =
      std::visit([this](const auto& kind) { return implementation_->Add(kind); }, input);
  implementation_->RefitIfDue();
  return rejection;
}

void Tracker::Reconfigure(SceneConfig config) { implementation_->Reconfigure(std::move(config)); }

void Tracker::Adjust(SceneConfig config) { implementation_->Adjust(std::move(config)); }

const SceneConfig& Tracker::config() const { return implementation_->config(); }

SceneStatus Tracker::Status() const { return implementation_->Status(); }

}  // namespace radartrack
