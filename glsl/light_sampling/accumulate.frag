#version 450 core
// Adds this frame's samples to the history. Pixels that have none to add to are discarded.
#include "light_sampling/neighbourhood.glsl"
#include "light_sampling/output.glsl"

uniform float u_most_count;

const float kLeastCoverage = 0.125;

void main() {
  ivec2 pixel = this_pixel();
  Surface surface = surface_at(pixel);
  Motion motion = motion_at(pixel);
  Receiver receiver = locate(surface);
  Reprojection from = reproject(pixel, surface, motion);
  Past past = fetch_history(from);
  bool has_history = past.coverage >= kLeastCoverage && !past.flagged && !is_disturbed(receiver, motion);
  if (is_sampled(receiver) && !has_history) discard;

  // History that only partly belongs to this surface counts for less.
  vec2 count_and_gap = history_extra(past).xy;
  Estimate before = Estimate(past.value, min(count_and_gap.x, u_most_count) * past.coverage, count_and_gap.y);
  Estimate now = combine(before, add_extra_tests(test_light_point(receiver), pixel));
  float shown = filter_neighbourhood(surface, receiver, from, now, has_history);
  write_estimate(surface, receiver, now, false, shown, true);
}
