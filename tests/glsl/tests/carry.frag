#version 450 core
// Paints a pattern of pixels in the first frame, and from then on only carries it along.
#include "common/history.glsl"

layout(location = 0) out vec2 o_value_and_coverage;
layout(location = 1) out uint o_history;

void main() {
  Surface surface = surface_at(this_pixel());
  Past past = fetch_history(this_pixel(), surface, motion_at(this_pixel()));
  float value =
      u_has_past ? past.value : 0.5 + 0.25 * (sin(0.4 * gl_FragCoord.x) + sin(0.3 * gl_FragCoord.y));
  o_value_and_coverage = vec2(value, past.coverage);
  o_history = surface.exists ? history_texel(surface, value, false) : kNoHistory;
}
