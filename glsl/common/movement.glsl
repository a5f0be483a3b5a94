// Whether moving casters touch a pixel. It finds none unless the shadow map was drawn with
// MapView::track_movement.
#ifndef MOVEMENT_GLSL
#define MOVEMENT_GLSL

#include "common/shadow_map.glsl"

uniform sampler2D u_movement;
uniform vec3 u_movement_grid;  // Cells per texel; texel to uv; the top level.
uniform vec4 u_vacated;        // The texels that casters shadowed before they began to move: two corners.

// The depth of the nearest caster that moved in this frame within `radius` texels of the receiver, or a
// little farther out. The receiver's own depth if none is above it.
float nearest_mover(Receiver receiver, vec2 radius) {
#ifdef HAS_MOVERS
  // Equation 3 of Schwärzler et al. 2013, a level lower since a cell answers for its neighbours too.
  // A float's exponent is its log2, and adding a full mantissa first rounds that up.
  float cells = max(max(radius.x, radius.y) * u_movement_grid.x, 1.0);
  float level = min(float((floatBitsToInt(cells) + 0x7FFFFF >> 23) - 127), u_movement_grid.z);
  float depth = textureLod(u_movement, receiver.texel * u_movement_grid.y, level).x;
  if (depth < 1.0 && map_reaches(receiver, radius)) return min(depth, receiver.depth);
#endif
  return receiver.depth;
}

// Whether a caster that began to move in this frame shadowed the receiver, or within `radius` of it.
bool is_vacated(Receiver receiver, float radius) {
#ifdef HAS_VACATED
  return all(greaterThanEqual(receiver.texel + radius, u_vacated.xy)) &&
         all(lessThanEqual(receiver.texel - radius, u_vacated.zw));
#else
  return false;
#endif
}

// For a filter of fixed size.
bool mover_within(Receiver receiver, float radius) {
  return nearest_mover(receiver, vec2(radius)) < receiver.depth || is_vacated(receiver, radius + 1.0);
}

// For soft shadows.
struct Movers {
  bool in_search;  // A blocker search could find one.
  bool in_way;     // One may hide a part of the light, or did until now.
};

// The first lookup covers the search radius. A mover that it finds reaches only as far as its own
// penumbra, which the second covers. `margin` is in texels.
Movers find_movers(Receiver receiver, float margin) {
  float depth = nearest_mover(receiver, search_radius(receiver) + margin);
  float spread = min(penumbra_spread(depth, receiver.depth), search_spread(receiver));
  float within_penumbra = nearest_mover(receiver, u_search_texels * spread + margin);
  return Movers(depth < receiver.depth, max(depth, within_penumbra) < receiver.depth || is_vacated(receiver, margin + 1.0));
}

#endif
