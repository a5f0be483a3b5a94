#version 450 core
// One shadow test per pixel.
#include "common/shadow_map.glsl"
#include "common/visibility.glsl"

void main() {
  Receiver receiver = locate(surface_at(this_pixel()));
  write_visibility(hard_shadow(receiver));
}
