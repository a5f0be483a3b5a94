#version 450 core
#include "common/pcf.glsl"
#include "common/visibility.glsl"

uniform float u_radius;  // Texels.
uniform int u_filter_samples;

void main() {
  Receiver receiver = locate(surface_at(this_pixel()));
  write_visibility(pcf(receiver, u_radius, u_filter_samples, pixel_noise(this_pixel())));
}
