// When a pixel's last result still holds. Both passes decide it alike.
#ifndef REUSE_GLSL
#define REUSE_GLSL

#include "common/movement.glsl"
#include "common/pcss.glsl"
#include "common/refresh.glsl"

uniform float u_refresh_blend;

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

#endif
