// Convex solids, clipped by planes.
#pragma once

#include <vector>

#include "base/math.h"

namespace shadowlab {

// A box as it looks along z.
inline Rect across(const Box& box) {
  return {dvec2(box.min), dvec2(box.max)};
}

// The corners of the part of `box` that lies on the positive side of every plane; some repeat.
std::vector<dvec3> clip_box(const Box& box, const std::vector<dvec4>& planes);

}  // namespace shadowlab
