#version 450 core
// The cheap pass: it settles every pixel that needs no PCSS, and discards the others.
#include "common/visibility.glsl"
#include "temporal_pcss/reuse.glsl"

layout(location = 1) out vec4 o_history;

void main() {
  ivec2 pixel = this_pixel();
  Surface surface = surface_at(pixel);
  Motion motion = motion_at(pixel);
  Receiver receiver = locate(surface);
  Past past = fetch_history(pixel, surface, motion);
  bool disturbed = is_disturbed(receiver, motion);

  bool mapped = pcss_reads_map(receiver);
  if (mapped && (!is_reusable(past, disturbed) || is_due(pixel))) discard;
  float visibility = mapped ? min(past.values.x, 1.0) : unblocked_visibility(receiver);
  write_visibility(visibility, true);
  o_history = texel_to_keep(surface, receiver, visibility, disturbed);
}
