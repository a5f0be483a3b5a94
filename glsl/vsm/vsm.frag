#version 450 core
// u_settings: the least variance.
#include "common/prefiltered.glsl"

vec4 encode(float depth, int plane) {
  return vec4(depth, depth * depth, 0.0, 0.0);
}

float decode(float depth, vec3 place) {
  return chebyshev(filtered(place, 0).xy, depth, u_settings.x);
}
