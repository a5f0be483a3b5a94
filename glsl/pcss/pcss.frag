#version 450 core
#include "common/pcss.glsl"
#include "common/visibility.glsl"

void main() {
  Receiver receiver = locate(surface_at(this_pixel()));
  write_visibility(pcss(receiver, pixel_noise(this_pixel())));
}
