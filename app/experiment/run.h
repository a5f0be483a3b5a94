// One run: every frame of one technique on one scene, timed and scored.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "experiment/config.h"
#include "experiment/truth.h"
#include "render/renderer.h"

namespace shadowlab {

struct Quality {
  std::optional<double> rmse;
  std::optional<double> flip;
  std::optional<double> flicker;
};

struct FrameRecord {
  FrameStats stats;
  Quality quality;
  std::optional<double> popping;  // In scenes with LOD chains.
};

// A frame for the comparison sheet.
struct Picture {
  ColorImage image;
  Image<float> error;  // Of the first light; empty with no reference.
};

struct Run {
  std::vector<FrameRecord> frames;
  double memory_mb = 0;
  double wall_ms = 0;  // That the recorded frames took, less scoring: a check on the timers.
  Picture picture;     // Of Config::sheet_frame().
};

// Warms up, forgets the warm-up, then records. `on_frame` is called after each frame of either kind.
Run measure_run(Renderer& renderer, const Scene& scene, const Config& config, Truth& truth,
                const std::function<void()>& on_frame);

// The warm-up is never shorter than this: a first frame, and one that has a past.
constexpr int kLeastWarmup = 2;

}  // namespace shadowlab
