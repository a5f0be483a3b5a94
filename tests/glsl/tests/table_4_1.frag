#version 450 core
// Pixel n - 1 holds the estimate after the first n of the tests.
#include "light_sampling/estimate.glsl"

uniform int u_tests;  // One bit each, the first test lowest.
layout(location = 0) out vec4 o_result;

void main() {
  Estimate estimate = Estimate(0.0, 0.0, 0.0);
  for (int i = 0; i <= int(gl_FragCoord.x); ++i) {
    estimate = combine(estimate, Estimate(float(u_tests >> i & 1), 1.0, float(i)));
  }
  o_result = vec4(estimate.occlusion, variance(estimate), standard_error(estimate), estimate.gap);
}
