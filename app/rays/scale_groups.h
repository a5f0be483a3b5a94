// Boxes have 16 bits a coordinate, so one BVH cannot hold both far hills and a toy before the camera: the
// toy's triangles would share a cell. This sorts items into groups that each get a BVH. No GL.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/math.h"

namespace shadowlab::rays {

struct ScaleGroup {
  std::vector<std::uint32_t> items;  // Indices, rising.
  Box bounds;
};

// Most scenes give one group, and there is always one. The largest comes first. `anchor` is near the camera,
// and `scale` is Camera::scale().
std::vector<ScaleGroup> group_by_scale(std::span<const Box> items, const dvec3& anchor, double scale);

}  // namespace shadowlab::rays
