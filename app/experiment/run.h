// One run: every frame of one technique on one scene, timed and scored.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "experiment/config.h"
#include "experiment/truth.h"
#include "measure/pixel_ages.h"
#include "render/renderer.h"

namespace shadowlab {

struct Quality {
  std::optional<double> rmse;
  std::optional<double> flip;
  std::optional<double> flicker;
  std::optional<double> wrong_pixels;
};

struct FrameRecord {
  FrameStats stats;
  Quality quality;
  std::optional<double> popping;  // In scenes with LOD chains.
  PixelAges::Spread ages;
};

// A frame for the comparison sheet.
struct Picture {
  ColorImage image;
  Image<float> error;  // Of the first light; empty with no reference.
};

struct Run {
  std::vector<FrameRecord> frames;
  double memory_mb = 0;
  double wall_ms = 0;   // That the recorded frames took, less scoring: a check on the timers.
  Picture picture;      // Of Config::sheet_frame().
  std::string failure;  // If it failed, why; it then has no frames.
};

struct RunHooks {
  std::function<void()> on_frame;  // After each frame, of the warm-up too.
  // For each frame that the config saves, while the renderer holds it; `error` is as in Picture.
  std::function<void(int frame, const Image<float>& error)> on_saved_frame;
};

// Warms up, forgets the warm-up, then records.
Run measure_run(Renderer& renderer, const Scene& scene, const Config& config, Truth& truth,
                const RunHooks& hooks);

// The warm-up is never shorter than this: a first frame, and one that has a past.
constexpr int kLeastWarmup = 2;

}  // namespace shadowlab
