#version 450 core
// One map's share of the mean; blending adds the shares up.
#include "common/shadow_map.glsl"
#include "common/visibility.glsl"

uniform float u_weight;

void main() {
  write_visibility(u_weight * hard_shadow(locate(surface_at(this_pixel()))));
}
