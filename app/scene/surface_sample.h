// The surface seen through one pixel, as the renderer hands it to the ray tracer and the metrics.
#pragma once

#include "base/math.h"

namespace shadowlab {

struct SurfaceSample {
  vec3 view_position{0};  // z is 0 where there is no surface.
  vec3 view_normal{0};    // Of the triangle, on the camera's side.
  vec2 motion{0};         // In pixels, to where the point was in the previous frame.
  float previous_depth = 0;

  bool exists() const { return view_position.z > 0; }
};

}  // namespace shadowlab
