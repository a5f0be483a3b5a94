// Per-pixel values carried from one frame to the next by reverse reprojection (Nehab et al. 2007;
// Scherzer, Jeschke and Wimmer 2007). Shaders use it through glsl/common/history.glsl.
#pragma once

#include <array>

#include "render/frame.h"
#include "render/params.h"

namespace shadowlab {

enum class Fetch { kNearest, kBilinear, kCatmullRom };

struct HistoryParams {
  Fetch fetch = Fetch::kBilinear;
  double depth_tolerance = 0.003;
  double overscan = 0;  // The renderer acts on it, by the parameter's name.

  void declare(ParamList& list);
};

class History {
 public:
  // It keeps 1 or 3 values a pixel, beside the depth.
  History(const HistoryParams& params, ivec2 size, int values);

  // Starts a frame: what was written last becomes the past. There is no past after a reset, a camera
  // cut or a change of the light, or if the previous frame did not call this.
  void begin(const Frame& frame);
  bool has_past() const { return has_past_; }

  // Binds the past.
  void bind(Pass& pass) const;
  // This frame's values. Draw every pixel of it, with history_texel().
  const gl::Texture& current() const { return targets_[0]; }

 private:
  HistoryParams params_;
  std::array<gl::Texture, 2> targets_;
  std::uint64_t written_at_ = 0;
  bool has_past_ = false;
  bool has_motion_ = false;
};

}  // namespace shadowlab
