#version 450 core
// Adds this frame's samples to the history. Pixels that have none to add to are discarded.
#include "light_sampling/sample.glsl"

uniform float u_most_count;
uniform float u_first_count;  // That of a pixel in its first frame.
layout(location = 0) out vec4 o_history;

const float kLeastCoverage = 0.25;

void main() {
  ivec2 pixel = this_pixel();
  Surface surface = surface_at(pixel);
  Motion motion = motion_at(pixel);
  Receiver receiver = locate(surface);
  if (!receiver.exists || !is_lit_side(receiver)) {
    o_history = unsampled_texel(receiver.exists ? 1.0 : 0.0);
    return;
  }
  Past past = fetch_history(pixel, surface, motion);
  if (past.coverage < kLeastCoverage || past.flagged || is_disturbed(receiver, motion)) discard;

  // History that only partly belongs to this surface counts for less.
  Estimate before = to_estimate(past.values);
  before.count = max(min(before.count, u_most_count) * past.coverage, u_first_count);
  Estimate now = combine(before, add_extra_tests(test_light_point(receiver), pixel));
  o_history = history_texel(surface, to_values(now), false);
}
