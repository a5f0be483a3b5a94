// What is kept of one run: every frame of one technique on one scene.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "measure/frame_stats.h"
#include "measure/pixel_ages.h"

namespace shadowlab {

struct Quality {
  std::optional<double> rmse;
  std::optional<double> flip;
  std::optional<double> flicker;
  std::optional<double> wrong_pixels;
  std::optional<double> rmse_lit;
};

struct FrameRecord {
  FrameStats stats;
  Quality quality;
  std::optional<double> popping;  // In scenes with LOD chains.
  PixelAges::Spread ages;
  std::optional<double> motion_px;
};

struct Run {
  std::vector<FrameRecord> frames;
  double memory_mb = 0;
  double wall_ms = 0;                    // That the timed frames took: a check on the timers.
  std::optional<double> first_frame_ms;  // The cost of the frame that had no history, recorded or not.
  std::string failure;                   // If it failed, why; it then has no frames.
};

}  // namespace shadowlab
