// Triangle meshes and what covers them.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "base/image.h"
#include "base/math.h"

namespace shadowlab {

enum class Wrap { kRepeat, kClamp, kMirror };

struct Texture {
  ColorImage image;
  std::array<Wrap, 2> wrap{Wrap::kRepeat, Wrap::kRepeat};

  // Bilinear, at full resolution: what the GPU's alpha test reads.
  float alpha(vec2 uv) const;
};

struct Material {
  vec3 color{0.8F};  // Linear albedo; it multiplies the texture and the vertex colours.
  std::shared_ptr<const Texture> albedo;
  std::shared_ptr<const Texture> mask;  // Where its alpha is below the cutoff, there is no surface.
  float alpha_cutoff = 0.5F;
};

// The part of a mesh that animation can change.
struct Vertices {
  std::vector<vec3> positions;
  std::vector<vec3> normals;
  Box bounds;

  void update_bounds();
};

struct Mesh {
  Vertices vertices;
  std::vector<vec2> uvs;     // One per vertex, or none.
  std::vector<vec3> colors;  // One per vertex, or none. Linear.
  std::vector<uvec3> triangles;
};

}  // namespace shadowlab
