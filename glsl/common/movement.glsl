// Whether moving casters touch a pixel. It finds none unless the shadow map was drawn with
// MapView::track_movement.
#ifndef MOVEMENT_GLSL
#define MOVEMENT_GLSL

#include "common/shadow_map.glsl"

uniform sampler2D u_movement;
uniform sampler2D u_movement_reach;
uniform vec3 u_reach_rise;  // Of its keys per texel along x and y; and across one cell along both.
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

bool mover_within(Receiver receiver, float radius) {
  return nearest_mover(receiver, vec2(radius)) < receiver.depth || is_vacated(receiver, radius + 1.0);
}

// For soft shadows, if the map was drawn with MapView::soft: whether a mover may hide a part of the light,
// or did until now. A search radius is that of the nearest caster of all; this follows each mover's own
// penumbra, which is often several times narrower. `margin` is in texels.
bool mover_in_way(Receiver receiver, float margin) {
  bool found = is_vacated(receiver, margin + 1.0);
#ifdef HAS_MOVERS
#ifdef MAP_PERSPECTIVE
  float key = -1.0 / receiver.depth;
#else
  float key = receiver.depth;
#endif
  vec2 outside = max(abs(receiver.texel - u_map_reach) - u_map_reach, 0.0);
  float reach = textureLod(u_movement_reach, receiver.texel * u_movement_grid.y, 0.0).x;
  found = found || reach + dot(outside - margin, u_reach_rise.xy) <= key + u_reach_rise.z;
#endif
  return found;
}

#endif
