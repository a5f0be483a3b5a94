// What a pixel of the frame learns of its blockers without searching for them.
#ifndef LOOKUP_GLSL
#define LOOKUP_GLSL

#include "penumbra_mask/mask.glsl"

uniform vec2 u_pixel_to_mask;
uniform sampler2DArray u_min_map;

// The first three channels of a mask's pixel. `searched` tells that the mask had nothing of this surface.
vec3 blockers_at(ivec2 pixel, Surface surface, Receiver receiver, out bool searched) {
  bool wanted = pcss_reads_map(receiver);
#ifdef MIN_FILTER
  const float kCell = 4.0;
  vec2 uv = cell_of(receiver.texel) / (kCell * vec2(textureSize(u_min_map, 0).xy));
  float least = textureLod(u_min_map, vec3(uv, g_layer), 0.0).x;
  searched = false;
  vec3 found = vec3((receiver.depth - least) / u_view_to_map_scale, least < receiver.depth, 1.0);
#else
  // 1 / depth is linear across a plane, so the interpolated one fits only if all four pixels are on it.
  vec2 place = vec2(pixel - u_divisor / 2) + 0.5 * float(u_divisor);
  vec4 mask = textureLod(u_mask, place * u_pixel_to_mask, 0.0);
  float off = off_plane(mask, surface, vec2(0.0), vec2(0.0));

  // At a depth edge, the best of the four serves; and if none does, the pixel searches for itself.
  vec2 gradient = depth_gradient(pixel, surface);
  vec2 first = floor(place / float(u_divisor) - 0.5) + 0.5;
  int count = wanted && off > 0.25 * kPlaneTolerance ? 4 : 0;
  if (count > 0) off = 1e30;
  for (int i = 0; i < count; ++i) {
    vec2 centre = (first + vec2(i & 1, i >> 1)) * float(u_divisor);
    vec4 tap = textureLod(u_mask, centre * u_pixel_to_mask, 0.0);
    float tap_off = off_plane(tap, surface, gradient, centre - place);
    if (tap_off < off) mask = tap;
    off = min(off, tap_off);
  }
  searched = wanted && off > kPlaneTolerance;
  vec3 own = search_for_mask(receiver, searched, pixel_noise(pixel));
  vec3 found = searched ? own : mask.xyz;
#endif
  return wanted ? found : vec3(0.0, 0.0, 1.0);
}

float blocker_depth(Receiver receiver, vec3 blockers) {
  return receiver.depth - u_view_to_map_scale * blockers.x / max(blockers.y, 1e-20);
}

#endif
