// The targets of both passes.
#ifndef OUTPUT_GLSL
#define OUTPUT_GLSL

#include "common/visibility.glsl"
#include "light_sampling/sample.glsl"

layout(location = 1) out uint o_history;
layout(location = 2) out vec2 o_count_and_gap;

// `shown` is the occlusion to display.
void write_estimate(Surface surface, Receiver receiver, Estimate estimate, bool flag, float shown,
                    bool reused) {
  bool sampled = is_sampled(receiver);
  write_visibility(clamp(1.0 - shown, 0.0, 1.0), reused);
  if (!sampled) write_trivial_visibility(receiver.exists ? 0.0 : 1.0);
  o_history = sampled ? history_texel(surface, estimate.occlusion, flag) : kNoHistory;
  o_count_and_gap = sampled ? vec2(estimate.count, estimate.gap) : vec2(0.0);
}

#endif
