#version 450 core
// One map's test; blending adds it to the others'.
#include "light_sampling/sample.glsl"

layout(location = 0) out vec2 o_sums;

void main() {
  Estimate test = test_light_point(locate(surface_at(this_pixel())));
  o_sums = vec2(test.occlusion, test.gap);
}
