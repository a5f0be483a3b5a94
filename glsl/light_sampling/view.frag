#version 450 core
#include "common/color.glsl"
#include "light_sampling/estimate.glsl"

uniform sampler2D u_estimates;
uniform float u_error_threshold;
uniform int u_view;  // Sample count, standard error, unfiltered.

layout(location = 0) out vec4 o_color;

void main() {
  vec4 texel = texelFetch(u_estimates, ivec2(gl_FragCoord.xy), 0);
  Estimate estimate = to_estimate(texel.yzw);
  vec3 grey = vec3(0.17, 0.18, 0.2);
  vec3 color = vec3(1.0 - estimate.occlusion);
  if (u_view == 0) color = texel.x != 0.0 ? heat_color(log2(estimate.count) / 8.0) : grey;
  if (u_view == 1) color = standard_error(estimate) > u_error_threshold ? heat_color(4.0 * standard_error(estimate)) : grey;
  o_color = vec4(color, 1.0);
}
