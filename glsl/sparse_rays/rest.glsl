// Once nothing moves, a pixel's value is the plain mean of the beams that it has had since. So it converges
// whatever its history held, and however wrong the expected errors were.
#ifndef SPARSE_RAYS_REST_GLSL
#define SPARSE_RAYS_REST_GLSL

#include "sparse_rays/estimate.glsl"

uniform float u_final_error;  // The standard error at which a pixel is done.

struct Mean {
  float count;
  float value;
  float deviation;  // Of its beams about that.
  float prior;      // What the pixel showed before the first.
};

const float kCountSteps = 65535.0;

Mean unpack_mean(vec4 texel) {
  return Mean(round(texel.x * kCountSteps), texel.y, texel.z, texel.w);
}

vec4 pack_mean(Mean mean) {
  return vec4(mean.count / kCountSteps, mean.value, mean.deviation, mean.prior);
}

// Welford's update.
Mean with_beam(Mean mean, float visibility) {
  float count = mean.count + 1.0;
  float value = mean.value + (visibility - mean.value) / count;
  float squares =
      mean.count * mean.deviation * mean.deviation + (visibility - mean.value) * (visibility - value);
  return Mean(count, value, sqrt(max(squares, 0.0) / count), mean.prior);
}

// `noise` is what one beam is expected to have. The result's error is what the next beam would remove, which
// is what beams are chosen by; 0 once the pixel is done.
Estimate estimate_at_rest(Mean mean, float noise, uint price) {
  const float kPriorBeams =
      2.0;  // What the prior counts as while the beams agree with it; it hides their noise.
  const float kMostBeams = 256.0;
  const float kDoubt = 0.003;  // In one beam that is all or nothing: a thin caster may lie between its rows.
  const float kLeastGain = 1.0 / 2048.0;  // Above that of sparse_rays.cpp.
  float variance = mean.deviation * mean.deviation + noise * noise / mean.count;  // Of one beam.
  float surprise = mean.count * (mean.value - mean.prior) * (mean.value - mean.prior);
  float prior_beams = kPriorBeams * variance / (variance + surprise + 1e-12);
  float error = max(sqrt(variance / mean.count), mean.count < 2.0 ? kDoubt : 0.0);
  bool is_done = error < u_final_error || mean.count >= kMostBeams;
  return Estimate(mix(mean.value, mean.prior, prior_beams / (mean.count + prior_beams)),
                  is_done ? 0.0 : max(error * inversesqrt(mean.count + 1.0), kLeastGain), price);
}

#endif
