#version 450 core
// The views that every technique has, in the order of core_views().
#include "common/color.glsl"
#include "common/gbuffer.glsl"

uniform int u_view;
uniform sampler2D u_visibility;
uniform sampler2D u_shaded;

layout(location = 0) out vec4 o_color;

vec3 view_color(ivec2 pixel) {
  const float kFullMotion = 16.0;  // Pixels.
  Surface surface = surface_at(pixel);
  vec2 visibility = texelFetch(u_visibility, pixel, 0).xy;
  vec3 shaded = texelFetch(u_shaded, pixel, 0).rgb;
  Motion motion = motion_at(pixel);
  uint identity = identity_at(pixel);
  float grey = dot(shaded, vec3(1.0 / 3.0));
  switch (u_view) {
    case 1:
      return vec3(visibility.x);
    case 2:
      return surface.exists && visibility.y == 0.0 ? mix(shaded, vec3(1.0, 0.0, 0.0), 0.7) : shaded;
    case 4:
      return surface.exists ? 0.5 + vec3(0.5, 0.5, -0.5) * surface.view_normal : vec3(0.0);
    case 5:
      return vec3(0.5 + 0.5 * motion.pixels / kFullMotion, motion.moved ? 1.0 : 0.5);
    case 6:
      return fract(float(object_at(pixel) % 4093u) * vec3(0.8191725, 0.6710436, 0.5497005));
    case 7:
      return level_of(identity) < 0 ? vec3(grey) : (0.35 + 0.65 * grey) * index_color(level_of(identity));
    case 8:
      return transition_of(identity) > 0.0 ? heat_color(0.15 + 0.85 * transition_of(identity))
                                           : vec3(0.5 * grey);
  }
  return shaded;
}

void main() {
  o_color = vec4(view_color(this_pixel()), 1.0);
}
