// When a pixel's last result still holds. Both passes decide it alike.
#ifndef REUSE_GLSL
#define REUSE_GLSL

#include "common/history.glsl"
#include "common/movement.glsl"
#include "common/pcss.glsl"

uniform vec2 u_refresh_turn;   // The tiles whose noise lies in this range are due.
uniform float u_refresh_tile;  // 1 / edge.
uniform float u_refresh_blend;

// With less, the value would be borrowed from the side, and could creep along an edge frame by frame.
const float kLeastCoverage = 0.5;

// Section 3.2: a mover has a say in this visibility. Even one that hides none of the light changes the
// blockers' mean depth, and with it the penumbra of a still caster. Stored as the history's flag, this
// also has the pixel evaluated once more after the mover has gone.
bool is_disturbed(Movers movers, Motion motion, float visibility) {
  return motion.moved || movers.in_way || (movers.in_search && visibility < 1.0);
}

bool is_reusable(Past past, Movers movers, Motion motion) {
  return past.coverage >= kLeastCoverage && !past.flagged && !is_disturbed(movers, motion, past.value);
}

// Section 3.3: tiles take turns, spread so that each frame refreshes all parts of the image.
bool is_due(ivec2 pixel) {
  float noise = plastic_noise(ivec2((vec2(pixel) + 0.5) * u_refresh_tile));
  return noise >= u_refresh_turn.x && noise < u_refresh_turn.y;
}

#endif
