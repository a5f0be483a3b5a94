// Sets frames against the truth.
#pragma once

#include "experiment/truth.h"
#include "results/summary.h"

namespace shadowlab {

// Scores a renderer's frames in order, keeping the last one's errors for flicker.
class Scorer {
 public:
  explicit Scorer(const Config& config) : config_(config) {}

  Quality score(Renderer& renderer, const TruthFrame& truth, int frame);
  // Of the last frame, and of its TruthFrame::pictured_light().
  Image<float> pictured_error() const { return errors_.empty() ? Image<float>() : errors_[pictured_light_]; }

 private:
  const Config& config_;
  std::optional<int> frame_;
  std::size_t pictured_light_ = 0;
  std::vector<Image<float>> errors_;
};

struct Scores {
  Summary summary;  // Only its errors mean anything.
  std::vector<Quality> frames;
};

// Scores visibility that was made elsewhere as an experiment scores a technique's. `visibility_of` gives one
// of the config's frames: an image of its size for each light.
Scores score_visibility(Device& device, const GpuScene& scene, const Config& config,
                        const std::function<std::vector<Image<float>>(int frame)>& visibility_of);

}  // namespace shadowlab
