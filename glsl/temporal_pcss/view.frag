#version 450 core
#include "temporal_pcss/reuse.glsl"

uniform bool u_light_moved;
layout(location = 0) out vec4 o_color;

void main() {
  ivec2 pixel = this_pixel();
  Receiver receiver = locate(surface_at(pixel));
  vec3 color = vec3(receiver.exists ? 0.25 + 0.5 * pcss(receiver, pixel_noise(pixel)) : 0.1);
  if (motion_at(pixel).moved) {
    color *= vec3(0.4, 0.7, 1.3);
  } else if (receiver.exists && receiver.facing) {
    if (u_light_moved || nearest_mover(receiver, pcss_radius(receiver)) < receiver.depth) color *= vec3(1.2, 1.1, 0.5);
    if (u_light_moved || mover_in_way(receiver, u_min_radius)) color *= vec3(1.1, 0.65, 0.4);
  }
  o_color = vec4(color, 1.0);
}
