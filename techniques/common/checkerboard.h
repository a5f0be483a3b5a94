// Shadows computed at every other pixel, and filled in between (Sterna 2018, section 3).
#pragma once

#include <optional>

#include "render/history.h"

namespace shadowlab {

struct CheckerboardParams {
  enum class Mode { kOff, kSpatial, kTemporal };
  Mode mode = Mode::kOff;

  void declare(ParamList& list);
  // For TechniqueInfo::temporal_with.
  static bool is_temporal(const ParamValues& given);
};

class Checkerboard {
 public:
  Checkerboard(const CheckerboardParams& params, ivec2 size);

  // Runs a pass whose shader uses glsl/common/checkerboard.glsl, and fills all of `visibility`.
  void draw(Pass& pass, const Frame& frame, const ShadowMap& map, const gl::Texture& visibility);

 private:
  gl::Texture packed_;  // Half as wide as the frame. None if it is off.
  std::optional<History> history_;
};

}  // namespace shadowlab
