// What differs between the layers of a shadow map, and which layer a surface uses. locate() picks one;
// from then on the names here mean that layer's values.
#ifndef MAP_LAYERS_GLSL
#define MAP_LAYERS_GLSL

#ifdef MAP_WARPED
const int kMapRows = 17;
#else
const int kMapRows = 11;
#endif

// A LayeredSampler has an image for each layer, and is read at on_layer(uv).
#ifdef MAP_LAYERS
const int kMapLayers = MAP_LAYERS;
int g_layer = 0;
#define LayeredSampler sampler2DArray
#define on_layer(uv) vec3(uv, g_layer)
#else
const int kMapLayers = 1;
const int g_layer = 0;
#define LayeredSampler sampler2D
#define on_layer(uv) (uv)
#endif

uniform vec4 u_map_table[kMapLayers * kMapRows];  // As ShadowMap::lookup_rows() writes it.

// Rows are copied once, since a read at an index that varies between pixels is dear.
#ifdef MAP_LAYERS
vec4 g_map_rows[kMapRows];
#define map_row(i) g_map_rows[i]
#else
#define map_row(i) u_map_table[i]
#endif

// To texel coordinates (times the depth, in perspective) and depth.
#define u_view_to_map transpose(mat4(map_row(0), map_row(1), map_row(2), vec4(0.0, 0.0, 0.0, 1.0)))
#define u_normal_to_map mat3(map_row(3).xyz, map_row(4).xyz, map_row(5).xyz)
// Depth per scene unit.
#define u_view_to_map_scale map_row(3).w
// The longer edge, as a depth; in perspective, at depth 1.
#define u_texel_width map_row(4).w
#define u_nearest_caster map_row(5).w
// Half the light's extent, in texels per unit of penumbra_spread(); the point of the light that the map
// looks from; and from there to the light's far side.
#define u_light_texels map_row(6).xy
#define u_eye_texels map_row(6).zw
#define u_search_texels map_row(7).xy
// Half the map's edge in texels; hugely negative if nothing casts a shadow.
#define u_map_reach map_row(7).z
// 1 if the last bit of its depths tells movers from other casters, or else 0.
#define u_map_is_tagged map_row(7).w
// Of the movement map: its keys' rise per cell along x and y, then the margin that it does not cover.
#define u_reach_rise map_row(8).xyz
// Its own cells per cell of the shadow map; from those to its uv; its top level.
#define u_movement_grid map_row(9).xyz
// The texels that casters shadowed before they began to move: two corners.
#define u_vacated map_row(10)
// From texels to the texture's cells, and back.
#define u_warp mat3(map_row(11).xyz, map_row(12).xyz, map_row(13).xyz)
#define u_unwarp mat3(map_row(14).xyz, map_row(15).xyz, map_row(16).xyz)

uniform mat4 u_view_to_cube;  // To the cube's axes, from the point that it looks from.
uniform vec4 u_splits;
uniform float u_cascade_blend;

// The whole part is a layer; the rest is how far it has faded into the next.
float layer_at(vec3 view_position) {
#if defined(MAP_CUBE)
  vec3 ray = (u_view_to_cube * vec4(view_position, 1.0)).xyz;
  vec3 size = abs(ray);
#ifdef LIGHT_IS_FLAT
  ray.z = size.z;  // It has no face behind it.
#endif
  if (size.x >= max(size.y, size.z)) return ray.x < 0.0 ? 1.0 : 0.0;
  return size.y >= size.z ? (ray.y < 0.0 ? 3.0 : 2.0) : (ray.z < 0.0 ? 5.0 : 4.0);
#elif defined(MAP_CASCADES)
  vec3 fades = 1.0 + (view_position.z / u_splits.xyz - 1.0) / max(u_cascade_blend, 1e-6);
  return dot(clamp(fades, 0.0, 1.0), vec3(1.0));
#else
  return 0.0;
#endif
}

#if defined(MAP_LAYERS) && defined(MAP_CUBE)
// The light's half axes, and from its centre to the cube's. A sphere has only u_view_light_x.w, its radius.
uniform vec4 u_view_light_x;
uniform vec3 u_view_light_y;
uniform vec3 u_view_eye_offset;

// The same three in map space. A light need not be parallel to a face, so they have depths too.
mat3 g_light_frame;
mat3x2 g_light_across;  // How far each shifts the receiver's ray, in texels per unit of penumbra_spread().
float g_light_tangent;  // Likewise, of the angle by which a sphere's rim turns that ray.

void face_light(vec3 view_position) {
  vec3 position = (u_view_to_map * vec4(view_position, 1.0)).xyz;
  vec2 texel = position.xy / max(position.z, 1e-6);
#ifdef LIGHT_IS_FLAT
  mat3 frame = mat3(u_view_light_x.xyz, u_view_light_y, u_view_eye_offset);
#else
  // A sphere is a disk that faces the receiver, whichever face that is on.
  vec3 x = normalize(map_row(0).xyz - texel.x * map_row(2).xyz);
  vec3 y = normalize(map_row(1).xyz - texel.y * map_row(2).xyz);
  y -= dot(x, y) * x;
  g_light_tangent =
      u_view_light_x.w * position.z / max(length((u_view_to_cube * vec4(view_position, 1.0)).xyz), 1e-30);
  mat3 frame = mat3(u_view_light_x.w * x, u_view_light_x.w * inversesqrt(max(dot(y, y), 1e-12)) * y,
                    u_view_eye_offset);
#endif
  g_light_frame = mat3(u_view_to_map) * frame;
  for (int i = 0; i < 3; ++i) g_light_across[i] = g_light_frame[i].xy - texel * g_light_frame[i].z;
#ifdef LIGHT_IS_RECT
  u_light_texels = abs(g_light_across[0]) + abs(g_light_across[1]);
#else
  u_light_texels = sqrt(g_light_across[0] * g_light_across[0] + g_light_across[1] * g_light_across[1]);
#endif
  u_eye_texels = g_light_across[2];
  u_search_texels = u_light_texels + abs(u_eye_texels);
}
#endif

void use_layer(int layer, vec3 view_position) {
#ifdef MAP_LAYERS
  g_layer = layer;
  for (int i = 0; i < kMapRows; ++i) g_map_rows[i] = u_map_table[layer * kMapRows + i];
#endif
#if defined(MAP_LAYERS) && defined(MAP_CUBE)
  face_light(view_position);
#endif
}

#endif
