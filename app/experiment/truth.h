// The ray-traced frames of one scene, traced once and shared by every row of an experiment.
#pragma once

#include <fstream>
#include <map>
#include <vector>

#include "experiment/config.h"
#include "render/renderer.h"

namespace shadowlab {

struct TruthFrame {
  std::vector<Image<float>> visibility;  // Per light; kUnscored where it cannot reach.
  ColorImage image;
  Image<vec2> motion;  // As track_motion() gives it.
};

// The frames that are scored, the one before each, which flicker needs, and those whose errors are saved.
// In rising order.
std::vector<int> frames_to_trace(const Config& config);

// Frames are kept in a nameless file, so memory does not grow with their number.
class Truth {
 public:
  Truth(Device& device, const GpuScene& scene, const Config& config, ivec2 size, const fs::path& scratch_dir,
        const std::function<void()>& on_frame);

  bool has(int frame) const { return offsets_.contains(frame); }
  TruthFrame load(int frame);

 private:
  std::streamoff store(const TruthFrame& frame);

  ivec2 size_;
  std::size_t lights_;
  fs::path scratch_dir_;
  std::fstream file_;
  std::map<int, std::streamoff> offsets_;
};

}  // namespace shadowlab
