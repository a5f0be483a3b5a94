// Where a receiver's blockers can be. A map drawn with MapView::bounds knows that for each part of its
// window; any other answers for its nearest caster.
#ifndef MAP_BOUNDS_GLSL
#define MAP_BOUNDS_GLSL

#include "common/shadow_map.glsl"

uniform LayeredSampler u_map_bounds;  // As core/grid_bounds.frag writes them.
uniform float u_cell_to_bounds;
uniform vec4 u_bounded_heights[kMapLayers];  // Of the lowest and the highest receivers that they hold for.

struct Reach {
  float spread;  // No blocker's penumbra_spread() is greater.
  bool is_lit;   // Nothing that the map holds hides any of the light.
  bool is_dark;  // The map has blockers wherever a ray to the light can meet one.
};

Reach reach_of(Receiver receiver) {
  float spread = search_spread(receiver);
#ifdef MAP_BOUNDS
  vec4 bounds = textureLod(u_map_bounds, on_layer(cell_of(receiver.texel) * u_cell_to_bounds), 0.0);
  float height = height_at(receiver.depth);
  vec2 bounded = u_bounded_heights[g_layer].xy;
  bool holds = height >= bounded.x && height <= bounded.y;
  // NVIDIA's older compiler cannot take these as a constructor's arguments.
  float narrowed = holds ? clamp(bounds.y - height, 0.0, spread) : spread;
  bool is_lit = holds && height_at(receiver.depth - receiver.bias) >= bounds.x;
  bool is_under_roof = height_at(blocking_depth(receiver, vec2(0.0), 1.0)) < bounds.w;
  bool is_dark = height <= bounded.y && height > bounds.z && is_under_roof;
  return Reach(narrowed, is_lit, is_dark);
#else
  return Reach(spread, false, false);
#endif
}

// From a step in texels at the receiver to one in the texture's cells, which a warp stretches and turns.
mat2 texels_to_cells(Receiver receiver) {
#ifdef MAP_WARPED
  mat3 warp = u_warp;
  vec3 cell = warp * vec3(receiver.texel, 1.0);
  cell.z = max(cell.z, 1e-3);
  return (mat2(warp) - outerProduct(cell.xy / cell.z, vec2(warp[0].z, warp[1].z))) / cell.z;
#else
  return mat2(1.0);
#endif
}

// For a filter along the texture's axes: half the light's extent on each, in cells per unit of spread.
vec2 light_in_cells(Receiver receiver) {
  mat2 axes = texels_to_cells(receiver) * mat2(across_light(vec2(1.0, 0.0)), across_light(vec2(0.0, 1.0)));
  return sqrt(axes[0] * axes[0] + axes[1] * axes[1]);
}

// The ray from the receiver to a point of the light's unit disk or square is straight in the map's texels and
// heights. This is how many texels it moves as it rises by 1.
vec2 ray_lean(Receiver receiver, vec2 point) {
#if defined(MAP_LAYERS) && defined(MAP_CUBE)
  const float kLeastRise = 0.25;  // A flatter ray leaves the face.
  vec3 end = vec3(point, -1.0);
  return g_light_across * end / max(1.0 - dot(transpose(g_light_frame)[2], end) / receiver.depth, kLeastRise);
#else
  return across_light(point) - u_eye_texels;
#endif
}

#endif
