#version 450 core
#include "common/pcss.glsl"
#include "common/visibility.glsl"

void main() {
  write_visibility(pcss(locate(surface_at(this_pixel())), pixel_noise(this_pixel())));
}
