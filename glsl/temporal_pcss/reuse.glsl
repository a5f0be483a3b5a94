// When a pixel's last result still holds. Both passes decide it alike.
#ifndef REUSE_GLSL
#define REUSE_GLSL

#include "common/history.glsl"
#include "common/movement.glsl"
#include "common/pcss.glsl"

uniform int u_refresh_turn;  // -1 if no tile is due.
uniform int u_refresh_period;
uniform int u_refresh_tile;
uniform float u_refresh_blend;

// With less, the value would be borrowed from the side, and could creep along an edge frame by frame.
const float kLeastCoverage = 0.75;

// Section 3.2: the shadow may differ from last frame's. Stored as the history's flag, this also has the
// pixel evaluated once more after the mover has gone.
bool is_disturbed(Receiver receiver, Motion motion) {
  return motion.moved || mover_near(receiver, pcss_radius(receiver));
}

bool is_reusable(Past past, bool disturbed) { return past.coverage >= kLeastCoverage && !past.flagged && !disturbed; }

// Section 3.3: tiles take turns, spread so that each frame refreshes all parts of the image.
bool is_due(ivec2 pixel) {
  vec2 tile = floor((vec2(pixel) + 0.5) / float(u_refresh_tile));
  return int(plastic_noise(ivec2(tile)) * float(u_refresh_period)) == u_refresh_turn;
}

// A side that faces away keeps nothing, so that its darkness cannot seep into the lit side next to it.
vec4 texel_to_keep(Surface surface, Receiver receiver, float visibility, bool disturbed) {
  return receiver.exists && receiver.facing ? history_texel(surface, vec3(visibility), disturbed) : kNoHistory;
}

#endif
