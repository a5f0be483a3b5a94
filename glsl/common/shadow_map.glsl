// Reading a shadow map: pass.read(map). It holds linear depth, and 1 where it is empty. Its outermost
// texels are always empty, so lookups need no test of their range.
#ifndef SHADOW_MAP_GLSL
#define SHADOW_MAP_GLSL

#include "common/gbuffer.glsl"

uniform sampler2D u_map;
uniform float u_map_reach;  // Half its edge in texels; hugely negative if nothing casts a shadow.
uniform float u_texel_to_uv;
uniform mat4 u_view_to_map;  // To texel coordinates (times the depth, in perspective) and depth.
uniform mat3 u_normal_to_map;
uniform float u_view_to_map_scale;  // Depth per scene unit.
uniform float u_texel_width;        // The longer edge, as a depth; in perspective, at depth 1.
uniform vec3 u_bias;                // Constant, slope and normal offset.
uniform float u_nearest_caster;
uniform vec2 u_light_texels;   // Half the light's extent, in texels per unit of penumbra_spread().
uniform vec2 u_eye_texels;     // The point of the light that the map looks from, in the same unit.
uniform vec2 u_search_texels;  // From there to the light's far side.

// A surface point as the map sees it.
struct Receiver {
  bool exists;  // There is a surface, and it is not behind the light.
  bool facing;  // Its visible side faces the map's point of the light.
  vec2 texel;
  float depth;
  vec2 slope;    // Its depth's change per texel.
  float height;  // Of the map's point of the light over its plane, in the slope's unit: ±1 unless grazing.
  float bias;
};

// Rasterisers snap vertices to 1/256 of a pixel, which can put the G-buffer's point this far off its plane.
const float kSnapError = 1.0 / 128.0;
const float kFloatError = 2e-6;  // Relative; after a few products and sums.
// Slopes are held to that of this cosine; steeper ones would bias a surface past its blockers.
const float kGrazingCosine = 1.0 / 64.0;
const float kNearestBlockerShare = 0.2;  // As in map_fit.h, which gives the reason.

float texel_width_at(float depth) {
#ifdef MAP_PERSPECTIVE
  return u_texel_width * depth;
#else
  return u_texel_width;
#endif
}

Receiver locate(Surface surface) {
  float lift = kSnapError * pixel_footprint(surface);
#ifdef NORMAL_OFFSET
  lift +=
      u_bias.z * texel_width_at((u_view_to_map * vec4(surface.view_position, 1.0)).z) / u_view_to_map_scale;
#endif
  vec3 position = (u_view_to_map * vec4(surface.view_position + lift * surface.view_normal, 1.0)).xyz;
  vec3 normal = u_normal_to_map * surface.view_normal;
  Receiver receiver;
#ifdef MAP_PERSPECTIVE
  receiver.exists = surface.exists && position.z > 0.0;
  receiver.depth = max(position.z, 1e-6);
  receiver.texel = position.xy / receiver.depth;
  float toward_eye = -dot(normal, vec3(receiver.texel, 1.0));
  vec2 rise = normal.xy * receiver.depth;
#else
  receiver.exists = surface.exists;
  receiver.depth = position.z;
  receiver.texel = position.xy;
  float toward_eye = -normal.z;
  vec2 rise = normal.xy;
#endif
  float inverse_cosine = 1.0 / max(abs(toward_eye), kGrazingCosine);
  receiver.facing = toward_eye > 0.0;
  receiver.slope = rise * inverse_cosine;
  receiver.height = toward_eye * inverse_cosine;
  receiver.bias = u_bias.x * texel_width_at(receiver.depth) +
                  u_bias.y * (abs(receiver.slope.x) + abs(receiver.slope.y)) +
                  kFloatError * (1.0 + surface.view_position.z * u_view_to_map_scale);
  return receiver;
}

// Whether the map has any texel within `radius` of the receiver.
bool map_reaches(Receiver receiver, vec2 radius) {
  vec2 outside = abs(receiver.texel - u_map_reach) - radius;
  return receiver.exists && max(outside.x, outside.y) < u_map_reach;
}

// Whether a pixel needs lookups within `radius` at all. If not, unmapped_visibility() is its result.
bool needs_map(Receiver receiver, vec2 radius) {
  return receiver.facing && map_reaches(receiver, radius);
}

// A surface hides the light from its own far side.
float unmapped_visibility(Receiver receiver) {
  return receiver.exists && !receiver.facing ? 0.0 : 1.0;
}

uint g_blocker_tags = 0u;  // For was_blocked_by_mover().

// Whether the texel at `offset` from the receiver holds a blocker, and that texel's depth. A blocker
// is nearer the light than the receiver, and also above the receiver's plane at the texel's centre.
bool is_blocked(Receiver receiver, vec2 offset, out float depth) {
  vec2 centre = floor(receiver.texel + offset) + 0.5;
  depth = textureLod(u_map, centre * u_texel_to_uv, 0.0).x;
  float biased = depth + receiver.bias;
#ifdef RECEIVER_PLANE
  float drop = max(dot(receiver.slope, receiver.texel - centre), 0.0);
#ifdef MAP_PERSPECTIVE
  // Across a perspective map it is 1 / depth that changes linearly.
  drop *= biased * (1.0 / receiver.depth);
#endif
  biased += drop;
#endif
  bool blocked = biased < receiver.depth && depth < 1.0;
#ifdef MOVER_REACH
  g_blocker_tags |= blocked ? floatBitsToUint(depth) : 0u;
#endif
  return blocked;
}

// The shadow test (Williams 1978): 1 lit, 0 blocked.
float shadow_test(Receiver receiver, vec2 offset) {
  float depth;
  return is_blocked(receiver, offset, depth) ? 0.0 : 1.0;
}

// The visibility of the map's point of the light, for any pixel.
float hard_shadow(Receiver receiver) {
  return receiver.exists && receiver.facing ? shadow_test(receiver, vec2(0.0))
                                            : unmapped_visibility(receiver);
}

// Similar triangles: how far across the map a blocker throws its penumbra on the receiver, per unit of
// the light's extent. This is equation 1 of Schwärzler et al. 2013, over the receiver's depth.
float penumbra_spread(float blocker_depth, float receiver_depth) {
#ifdef MAP_PERSPECTIVE
  return max(receiver_depth - blocker_depth, 0.0) / max(blocker_depth * receiver_depth, 1e-20);
#else
  return max(receiver_depth - blocker_depth, 0.0);
#endif
}

// The spread of the nearest caster there can be: equation 2, with the near plane fitted to the casters.
float search_spread(Receiver receiver) {
#ifdef MAP_PERSPECTIVE
  return penumbra_spread(max(u_nearest_caster, kNearestBlockerShare * receiver.depth), receiver.depth);
#else
  return penumbra_spread(u_nearest_caster, receiver.depth);
#endif
}

// How far from the receiver, in texels, anything that hides part of the light can lie.
vec2 search_radius(Receiver receiver) {
  return u_search_texels * search_spread(receiver);
}

#endif
