// When a pixel's last result still holds. Both passes decide it alike.
#ifndef REUSE_GLSL
#define REUSE_GLSL

#include "common/history.glsl"
#include "common/movement.glsl"
#include "common/pcss.glsl"

uniform vec4 u_refresh_turns;  // The range of noise whose tiles are due: in penumbra, and elsewhere.
uniform float u_refresh_tile;  // 1 / edge.
uniform float u_refresh_blend;

// With less, the value would be borrowed from the side, and could creep along an edge frame by frame.
const float kLeastCoverage = 0.5;

// Section 3.2: whether a mover may change the visibility in this frame. One of the two tests is active.
bool is_disturbed(Receiver receiver, Motion motion) {
  return motion.moved || mover_within(receiver, pcss_radius(receiver), u_min_radius) ||
         mover_in_way(receiver, u_min_radius);
}

// The flag of section 3.2: a mover had a say in the value that pcss() has just returned, so the pixel is
// evaluated again, one last time after the mover has gone. Even a mover that hides none of the light
// changes the blockers' mean depth.
bool needs_flag(Receiver receiver, Motion motion, float visibility) {
  return is_disturbed(receiver, motion) || (visibility < 1.0 && was_blocked_by_mover());
}

bool is_reusable(Past past) {
  return past.coverage >= kLeastCoverage && !past.flagged;
}

// Section 3.3: tiles take turns, spread so that each frame refreshes all parts of the image. Resampling
// cannot blur what is wholly lit or dark, so that waits for every fourth turn.
bool is_due(ivec2 pixel, Past past) {
  float noise = plastic_noise(ivec2((vec2(pixel) + 0.5) * u_refresh_tile));
  vec2 turn = past.value > 0.0 && past.value < 1.0 ? u_refresh_turns.xy : u_refresh_turns.zw;
  return noise >= turn.x && noise < turn.y;
}

#endif
