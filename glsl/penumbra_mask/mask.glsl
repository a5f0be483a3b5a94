// A pixel of the penumbra mask stands for one pixel of the frame, near the middle of its block. It holds:
//   x  the mean gap to the blockers, in scene units, times y
//   y  above 0 if there are blockers
//   z  above 0 if some samples were not blocked
//   w  1 / the surface's depth; 0 if there is none that faces the light
#ifndef MASK_GLSL
#define MASK_GLSL

#include "common/pcss.glsl"

uniform sampler2D u_mask;
uniform int u_divisor;
uniform float u_kernel_scale;

// The share of its depth by which a pixel of the mask may be off a surface's plane, and still be of it.
const float kPlaneTolerance = 0.01;

ivec2 frame_pixel(ivec2 mask_pixel) {
  return min(mask_pixel * u_divisor + u_divisor / 2, u_frame_size - 1);
}

vec3 search_for_mask(Receiver receiver, bool wanted, vec2 noise) {
  Blockers blockers = find_blockers(receiver, wanted && pcss_reads_map(receiver), noise, u_kernel_scale);
  return vec3((receiver.depth - blockers.depth) / u_view_to_map_scale, blockers.share > 0.0,
              blockers.share < 1.0);
}

// How far a pixel of the mask is off the plane of a surface that lies `offset` pixels from it.
float off_plane(vec4 mask, Surface surface, vec2 gradient, vec2 offset) {
  return mask.w > 0.0 ? abs(mask.w * surface.view_position.z - 1.0 - dot(gradient, offset)) : 1e30;
}

#endif
