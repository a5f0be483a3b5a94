#version 450 core
// u_settings: the two exponents, and the least deviation.
#include "common/prefiltered.glsl"

// Both rise with depth.
vec2 warps(float depth) {
  return vec2(1.0, -1.0) * exp(vec2(1.0, -1.0) * u_settings.xy * (2.0 * depth - 1.0));
}

vec4 encode(float depth, int plane) {
  vec2 warped = warps(depth);
  return vec4(warped, warped * warped);
}

float decode(float depth, vec3 place) {
  const float kRounding = 1e-4;  // Relative.
  vec4 moments = filtered(place, 0);
  vec2 warped = warps(depth);
  vec2 deviation = max(2.0 * u_settings.xy * u_settings.z, kRounding) * warped;
  vec2 least = max(deviation * deviation, 1e-37);  // Not so small that it is flushed to 0.
  return min(chebyshev(moments.xz, warped.x, least.x), chebyshev(moments.yw, warped.y, least.y));
}
