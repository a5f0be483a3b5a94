// Whether moving casters touch a pixel. It finds none unless the shadow map was drawn with
// MapView::track_movement.
#ifndef MOVEMENT_GLSL
#define MOVEMENT_GLSL

#include "common/shadow_map.glsl"

uniform sampler2D u_movement;
uniform float u_movement_cell_texels;
uniform float u_movement_top_level;
uniform bool u_has_vacated;
uniform vec4 u_vacated;  // The texels that casters shadowed before they began to move: lower, upper corner.

// True if a caster that moved in this frame lies within `radius` texels of the receiver, or lay there at
// rest until now. It may also be true a little farther out.
bool mover_near(Receiver receiver, vec2 radius) {
  bool found = false;
#ifdef TRACKS_MOVEMENT
  found = u_has_vacated && all(greaterThanEqual(receiver.texel + radius + 1.0, u_vacated.xy)) &&
               all(lessThanEqual(receiver.texel - radius - 1.0, u_vacated.zw));
#endif
#ifdef MOVEMENT_MARKS
  // Equation 3 of Schwärzler et al. 2013, a level lower since a cell answers for its neighbours too.
  float cells = max(max(radius.x, radius.y) / u_movement_cell_texels, 1.0);
  int level = int(min(ceil(log2(cells)), u_movement_top_level));
  vec2 texel = clamp(receiver.texel, 0.0, float(max(u_map_size - 1, 0)));
  bool marked = texelFetch(u_movement, ivec2(texel / u_movement_cell_texels) >> level, level).x > 0.0;
  found = found || (marked && map_reaches(receiver, radius));
#endif
  return found;
}

#endif
