#version 450 core
// The nearest mover's linear depth in each square of CELL_TEXELS on a side.
#include "common/stored_depth.glsl"

#ifndef CELL_TEXELS
#define CELL_TEXELS 4
#endif
const int kQuads = CELL_TEXELS / 2;  // Along an edge.

uniform sampler2D u_movers;
layout(location = 0) out float o_depth;

void main() {
  const vec2 kGathered[4] = {vec2(-0.5, 0.5), vec2(0.5, 0.5), vec2(0.5, -0.5), vec2(-0.5, -0.5)};
  vec2 texel_to_uv = 1.0 / vec2(textureSize(u_movers, 0));
  vec2 range = vec2(1.0, 0.0);  // Of the depths as they are stored, without a warp's factor.
  for (int i = 0; i < kQuads * kQuads; ++i) {
    vec2 corner = 2.0 * (kQuads * floor(gl_FragCoord.xy) + vec2(i & kQuads - 1, i >> findLSB(kQuads))) + 1.0;
    vec4 stored = textureGather(u_movers, corner * texel_to_uv);
    for (int j = 0; j < 4; ++j) {
      float unscaled = stored[j] / stored_scale(u_stored_scale, corner + kGathered[j]);
      range = vec2(min(range.x, unscaled), max(range.y, unscaled));
    }
  }
#ifdef STORED_INVERSE
  o_depth = stored_to_linear(stored_fraction(range.y, 1.0));
#else
  o_depth = range.x;
#endif
}
