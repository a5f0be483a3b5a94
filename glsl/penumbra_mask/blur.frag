#version 450 core
// One axis of the mask's Gaussian blur. It keeps to the pixel's own surface, so nothing crosses a depth edge.
// Pixels with no blocker have no say in the gap, so a penumbra does not narrow toward its rim.
#include "penumbra_mask/mask.glsl"

uniform ivec2 u_axis;
uniform int u_radius;

layout(location = 0) out vec4 o_mask;

void main() {
  ivec2 pixel = frame_pixel(this_pixel());
  Surface surface = surface_at(pixel);
  vec2 gradient = depth_gradient(pixel, surface);
  vec2 to_uv = 1.0 / vec2(textureSize(u_mask, 0));
  vec4 own = textureLod(u_mask, gl_FragCoord.xy * to_uv, 0.0);
  vec2 gaps = own.xy;
  vec2 nearby = own.yz;  // Only next neighbours widen what counts as penumbra.
  int count = own.w > 0.0 ? 2 * u_radius : 0;
  for (int i = 0; i < count; ++i) {
    float along = float((i / 2 + 1) * (2 * (i & 1) - 1));
    vec2 offset = along * vec2(u_axis);
    vec4 tap = textureLod(u_mask, (gl_FragCoord.xy + offset) * to_uv, 0.0);
    if (off_plane(tap, surface, gradient, offset * float(u_divisor)) > kPlaneTolerance) continue;
    gaps += exp(-0.5 * along * along / float(u_radius * u_radius)) * tap.xy;
    if (i < 2) nearby += tap.yz;
  }
  o_mask = vec4(nearby.x * gaps.x / max(gaps.y, 1e-20), nearby, own.w);
}
