#version 450 core
// u_settings: the exponent. Depths count from the middle of their range, which doubles what a float can take.
#include "common/prefiltered.glsl"

vec4 encode(float depth, int plane) {
  return vec4(exp(u_settings.x * (depth - 0.5)));
}

float decode(float depth, vec3 place) {
  const float kRounding = 1e-4;
  return exp(min(log(filtered(place, 0).x) - u_settings.x * (depth - 0.5) + kRounding, 0.0));
}
