#version 450 core
#include "temporal_hard/confidence.glsl"

uniform bool u_show_weight;
layout(location = 0) out vec4 o_color;

void main() {
  Receiver receiver = locate(surface_at(this_pixel()));
  float value = u_show_weight ? test_weight(receiver) : confidence(receiver);
  o_color = vec4(needs_map(receiver, vec2(0.0)) ? vec3(value) : vec3(0.17, 0.18, 0.2), 1.0);
}
