// Generated meshes. Each is centred on the origin and fits the unit cube.
#pragma once

#include <string>
#include <vector>

#include "scene/mesh.h"

namespace shadowlab {

enum class Shape { kPlane, kBox, kSphere, kCylinder, kCone, kTorus, kArch, kFoliage };

// In the order of Shape.
const std::vector<std::string>& shape_names();

struct ShapeSpec {
  Shape shape = Shape::kBox;
  int segments = 48;  // Steps around a full circle.
  int cards = 120;    // foliage: quads that carry a leaf texture.
  int seed = 1;       // foliage.

  auto operator<=>(const ShapeSpec&) const = default;
};

Mesh make_shape(const ShapeSpec& spec);

// Replaces the mesh's uvs by a projection along each normal's main axis, so that a texture repeats
// `repeats` times along each axis of the unit cube.
void project_uvs(Mesh& mesh, const vec3& repeats);

}  // namespace shadowlab
