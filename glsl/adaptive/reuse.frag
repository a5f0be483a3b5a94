#version 450 core
#include "common/gbuffer.glsl"
#include "common/visibility.glsl"

uniform sampler2D u_mean;

void main() {
  write_visibility(textureLod(u_mean, uv_of(this_pixel()), 0.0).x, true);
}
