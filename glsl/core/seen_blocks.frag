#version 450 core
// The first step of the G-buffer's reduction: the nearest and the farthest pixel of each block.
#include "common/gbuffer.glsl"

const int kBlockEdge = 8;  // As in app/maps/surface_survey.cpp.

// Their depths' bits, which are in the depths' order, and their places. The farthest's is 0 if there is none.
layout(location = 0) out uvec4 o_ends;

void main() {
  ivec2 corner = kBlockEdge * this_pixel();
  // Of equal depths, the two take opposite corners. Less 1, the depth of no surface wraps round to the
  // greatest.
  uvec2 nearest = uvec2(~0u, 0u);
  uvec2 farthest = uvec2(0u);
  for (int row = 0; row < kBlockEdge; ++row) {
    for (int column = 0; column < kBlockEdge; ++column) {
      ivec2 pixel = min(corner + ivec2(column, row), u_frame_size - 1);
      uvec2 own = uvec2(textureLod(u_surfaces, uv_of(pixel), 0.0).x, pixel.x | pixel.y << 16);
      nearest = own.x - 1u < nearest.x ? uvec2(own.x - 1u, own.y) : nearest;
      farthest = own.x >= farthest.x ? own : farthest;
    }
  }
  o_ends = uvec4(nearest.x + 1u, nearest.y, farthest);
}
