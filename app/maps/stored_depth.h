// How a shadow map's texture holds its depths. Shaders read them through glsl/common/stored_depth.glsl.
#pragma once

#include <string>

#include "gpu/pass.h"

namespace shadowlab {

// The default is linear depth.
struct DepthCoding {
  bool is_inverse = false;  // In perspective. Nearer is then greater.
  bool is_scaled = false;   // By a warp.
  vec3 scale{0, 0, 1};      // That factor, from a cell's homogeneous coordinates.

  float empty() const { return is_inverse ? 0 : 1; }
  GLenum nearer() const { return is_inverse ? GL_GREATER : GL_LESS; }
  void bind(Pass& pass) const {
    pass.define("STORED_INVERSE", is_inverse).define("STORED_SCALED", is_scaled).set("u_stored_scale", scale);
  }
};

// For pass.read(), with core/depth.vert: nothing nearer than this depth of map space is drawn.
struct NearClip {
  double depth;

  void bind(Pass& pass) const {
    pass.define("NEAR_CLIP", depth > 0).set("u_near_clip", depth).clip(depth > 0);
  }
};

// For pass.read(): one layer's texture under a sampler's name, with its coding.
struct StoredDepths {
  std::string sampler;
  const gl::Texture& texture;
  DepthCoding coding;

  void bind(Pass& pass) const { pass.read(sampler, texture).read(coding); }
};

}  // namespace shadowlab
