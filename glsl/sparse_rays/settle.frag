#version 450 core
// The cheap pass: it carries the past over where that is flat and still holds, and discards the other pixels.
#include "common/visibility.glsl"
#include "sparse_rays/facets.glsl"
#include "sparse_rays/past.glsl"
#include "sparse_rays/probes.glsl"

uniform float u_least_error;  // Above 0 in the first frame of a rest.

layout(location = 1) out uint o_history;

void main() {
  ivec2 pixel = this_pixel();
  Surface surface = surface_at(pixel);
  bool is_lit_side = may_face_light(surface);
#ifndef HAS_PAST
  uint kept = kNoHistory;
  bool holds = false;
#elif defined(HISTORY_NEAREST)  // Nothing has moved.
  uint kept = history_at(vec2(pixel));
  bool holds = kept != kNoHistory;
  kept += max(rank_of(u_least_error, 0.0), rank_in(kept)) - rank_in(kept) << kErrorShift;
#else
  Motion motion = motion_at(pixel);
  Reprojection from = reproject(pixel, surface, motion);
  uvec4 texels = texels_around(from);
  uvec2 upper = uvec2(greaterThan(fract(from.pixel), vec2(0.5)));
  uvec2 row = upper.y != 0u ? texels.zw : texels.xy;
  uint nearest = upper.x != 0u ? row.y : row.x;
  bool is_flat = ((texels.x ^ texels.y | texels.x ^ texels.z | texels.x ^ texels.w) & kEstimateMask) == 0u;
  bool holds = is_flat && belongs_to_surface(nearest, from, floor(from.pixel) + vec2(upper)) &&
               !is_stale(pixel, motion);
  float error =
      error_in(nearest) + u_aging + step_error(pixel, surface, beside(pixel, surface)) * value_in(nearest);
  uint kept = history_depth_bits(surface) | rank_of(error, dither_at(pixel)) << kErrorShift |
              nearest & (kPriceMask | kEstimateMask);
#endif
  if (is_lit_side && !holds) discard;
  write_visibility(min(value_in(kept), 1.0), true);
  if (!is_lit_side) write_trivial_visibility(surface.exists ? 0.0 : 1.0);
  o_history = is_lit_side ? kept : kNoHistory;
}
