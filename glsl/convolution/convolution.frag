#version 450 core
// u_settings: the number of terms, the damping and the offset. For a caster at z and a receiver at d, the
// shadow test is the square wave 1/2 + 2 sum of sin(c (z - d)) / c, over c = pi, 3 pi, 5 pi...
#include "common/prefiltered.glsl"

const float kUsedShare = 0.8;  // Of half the wave's period; at its end the wave steps back.

vec2 frequencies(int plane) {
  return radians(180.0) * vec2(4 * plane + 1, 4 * plane + 3);
}

vec4 encode(float depth, int plane) {
  vec2 phases = frequencies(plane) * kUsedShare * depth;
  return 0.5 + 0.5 * vec4(sin(phases), cos(phases));
}

float decode(float depth, vec3 place) {
  float test = 0.5;
  for (int plane = 0; plane < u_planes; ++plane) {
    vec4 means = 2.0 * filtered(place, plane) - 1.0;
    vec2 phases = frequencies(plane) * kUsedShare * (depth - u_settings.z);
    vec2 order = vec2(2 * plane, 2 * plane + 1) / u_settings.x;
    vec2 weights =
        2.0 * exp(-u_settings.y * order * order) * vec2(lessThan(order, vec2(0.999))) / frequencies(plane);
    test += dot(weights, means.xy * cos(phases) - means.zw * sin(phases));
  }
  return 2.0 * test;  // The paper's scaling: the series is 1/2 on a lit surface itself.
}
