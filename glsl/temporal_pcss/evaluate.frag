#version 450 core
// The dear pass: PCSS, on the pixels that the stencil test lets through.
#include "common/visibility.glsl"
#include "temporal_pcss/reuse.glsl"

layout(early_fragment_tests) in;

#ifdef WITH_HISTORY
layout(location = 1) out vec4 o_history;
#endif

void main() {
  ivec2 pixel = this_pixel();
  Surface surface = surface_at(pixel);
  Receiver receiver = locate(surface);
  float visibility = pcss(receiver, pixel_noise(pixel));
#ifdef WITH_HISTORY
  // Amortised sampling: a refresh is blended in, so that the tiles do not show.
  Motion motion = motion_at(pixel);
  Past past = fetch_history(pixel, surface, motion);
  bool disturbed = is_disturbed(receiver, motion);
  if (is_reusable(past, disturbed)) visibility = min(mix(past.values.x, visibility, u_refresh_blend), 1.0);
  o_history = texel_to_keep(surface, receiver, visibility, disturbed);
#endif
  write_visibility(visibility);
}
