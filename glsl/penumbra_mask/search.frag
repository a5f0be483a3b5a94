#version 450 core
#include "penumbra_mask/mask.glsl"

layout(location = 0) out vec4 o_mask;

void main() {
  Surface surface = surface_at(frame_pixel(this_pixel()));
  Receiver receiver = locate(surface);
  vec3 found = search_for_mask(receiver, true, pixel_noise(this_pixel()));
  o_mask = receiver.exists && receiver.facing ? vec4(found, 1.0 / surface.view_position.z) : vec4(0.0);
}
