#version 450 core
#include "common/color.glsl"
#include "common/history.glsl"
#include "light_sampling/estimate.glsl"

uniform float u_error_threshold;
uniform int u_view;  // Sample count, standard error, unfiltered.

layout(location = 0) out vec4 o_color;

void main() {
  uint texel = texelFetch(u_history, this_pixel(), 0).x;
  Estimate estimate = Estimate(history_value(texel), texelFetch(u_history_extra, this_pixel(), 0).x, 0.0);
  const vec3 kGrey = vec3(0.17, 0.18, 0.2);
  vec3 color = vec3(1.0 - estimate.occlusion);
  if (u_view == 0) color = heat_color(log2(max(estimate.count, 1.0)) / 8.0);
  if (u_view == 1)
    color = standard_error(estimate) > u_error_threshold ? heat_color(4.0 * standard_error(estimate)) : kGrey;
  o_color = vec4(texel != kNoHistory ? color : kGrey, 1.0);
}
