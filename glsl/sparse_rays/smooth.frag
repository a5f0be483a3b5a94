#version 450 core
// Averages each probe with those around it that differ by no more than their noise can explain. Also marks
// the squares between probes that have a stale one at a corner.
#include "sparse_rays/probes.glsl"

uniform sampler2D u_stale;

layout(location = 0) out uvec4 o_probe;
layout(location = 1) out float o_near_stale;

void main() {
  const float kSpread = 8.0;  // Twice the square of the deviations at which a weight has fallen to 1/e.
  vec2 block = vec2(this_pixel());
  ivec2 pixel = probe_pixel(this_pixel());
  Probe own = probe_of(block);
  Surface surface = Surface(true, view_point(pixel, max(own.depth, 1e-30)), own.normal);
  vec2 gradient = depth_gradient(pixel, surface);
  float variance = own.estimate.error * own.estimate.error;
  vec3 sums = vec3(own.estimate.value, own.change, 1.0);
  // Opposite probes count together, so that a slope is not taken for noise.
  for (int i = 0; i < 4; ++i) {
    vec2 offset = vec2(i % 3 - 1, i / 3 - 1);
    Probe first = probe_of(block + offset);
    Probe second = probe_of(block - offset);
    vec2 mean = 0.5 * vec2(first.estimate.value + second.estimate.value, first.change + second.change);
    float difference = mean.x - own.estimate.value;
    float weight =
        min(likeness(first, offset, surface, gradient), likeness(second, -offset, surface, gradient)) *
        exp(-difference * difference / (kSpread * variance + 1e-9));
    sums += 2.0 * weight * vec3(mean, 1.0);
  }
  if (own.depth > 0.0 && own.estimate.error < 0.5 * kUnknown) {
    own.estimate.value = sums.x / sums.z;
    own.estimate.error *=
        inversesqrt(sqrt(sums.z));  // Not by the whole root: their errors are alike, and so is its blur.
    own.change = sums.y / sums.z;
  }
  o_probe = pack_probe(own);
  o_near_stale =
      dot(textureGather(u_stale, (block + 1.0) * float(kBlockEdge) * u_pixel_to_blocks.xy), vec4(1.0));
}
