#version 450 core
// A shadow map's depths, or which of its layers or pages each surface uses.
#include "common/color.glsl"
#include "common/shadow_map.glsl"

uniform bool u_shows_depths;
uniform bool u_shows_pages;
uniform sampler2D u_shaded;

layout(location = 0) out vec4 o_color;

// The layers as squares, in the middle of the image.
vec3 depths(ivec2 pixel) {
  const vec2 kGrid = kMapLayers > 3 ? vec2((kMapLayers + 1) / 2, 2) : vec2(kMapLayers, 1);
  vec2 room = vec2(u_frame_size) / kGrid;
  vec2 place = 0.5 * kGrid + (vec2(pixel) + 0.5 - 0.5 * vec2(u_frame_size)) / min(room.x, room.y);
  int layer = int(kGrid.y - 1.0 - floor(place.y)) * int(kGrid.x) + int(place.x);
  if (any(lessThan(place, vec2(0.0))) || any(greaterThanEqual(place, kGrid)) || layer >= kMapLayers)
    return vec3(0.1, 0.1, 0.13);
  use_layer(layer, vec3(1.0));
  float depth = map_depth_at(floor(fract(place) / u_texel_to_uv) + 0.5);
  return vec3(depth < 1.0 ? sqrt(max(depth - u_nearest_caster, 0.0) / max(1.0 - u_nearest_caster, 1e-6))
                          : 1.0);
}

vec3 page_tint(Surface surface) {
#ifdef MAP_VIRTUAL
  const float kLineShare = 1.0 / 32.0;
  Receiver receiver = locate(surface);
  int level = -ceil_log2(receiver.cell_size.x);
  vec2 on_page = fract((receiver.texel + g_page_shift) * power_of_two(level - kPageBits));
  if (level > 0) return index_color(level - 1) * (min(on_page.x, on_page.y) < kLineShare ? 0.1 : 1.0);
#endif
  return vec3(0.5);
}

vec3 tinted(ivec2 pixel) {
  Surface surface = surface_at(pixel);
  vec3 shaded = texelFetch(u_shaded, pixel, 0).rgb;
  float layer = layer_at(surface.view_position);
  vec3 tint = mix(index_color(int(layer)), index_color(int(layer) + 1), fract(layer));
  if (u_shows_pages) tint = page_tint(surface);
  return surface.exists ? mix(tint, vec3(1.0), 0.3) * (0.15 + dot(shaded, vec3(1.0 / 3.0))) : shaded;
}

void main() {
  o_color = vec4(u_shows_depths ? depths(this_pixel()) : tinted(this_pixel()), 1.0);
}
