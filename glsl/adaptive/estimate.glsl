// PCSS on each cell of the light. A ray is looked up in the map of the cell that it ends in, so a wrong
// guess at its blocker's height moves it across that cell only, not across the whole light.
#ifndef ESTIMATE_GLSL
#define ESTIMATE_GLSL

#include "common/kernel.glsl"
#include "common/light_grid.glsl"

uniform int u_blocker_samples;
uniform int u_filter_samples;
uniform float u_depth_bias;

// What all of a pixel's taps share.
struct Rays {
  vec3 place;
  float side;
  vec2 slope;
  vec2 tilt;      // A point p of the light is above the horizon if side + dot(tilt, p) > 0.
  vec2 parallax;  // The receiver's shift in the map from the light's point (1, 1).
  float jitter;
  float bias;
  float least_rise;  // Of a blocker.
  float grid;
  float drawn;
};

Rays rays_from(Receiver receiver, Maps maps) {
  const float kFloatError = 2e-6;
  const float kHalfTexel = 0.55;  // With room for the errors of the rasteriser and the normal.
  const float kSteepest = 64.0;   // Texel heights per texel; more would bias a surface past its blockers.
#ifdef MAP_PERSPECTIVE
  float unit = receiver.place.z;
#else
  float unit = 1.0;
#endif
  float texel_height = maps.texel_height * unit;
  // A tap reads a texel whose centre is up to half a texel away.
  float slope_bias = kHalfTexel * u_texel * (abs(receiver.slope.x) + abs(receiver.slope.y));
  float flat_bias = u_depth_bias * texel_height + kFloatError * unit;
  float least_rise = max(flat_bias + min(slope_bias, kSteepest * texel_height), -receiver.place.z);
  return Rays(receiver.place, receiver.side, receiver.slope, receiver.slope * maps.cone,
              maps.cone * (maps.pivot - receiver.place.z), 0.5 * u_texel, flat_bias + slope_bias, least_rise,
              maps.grid, maps.drawn);
}

// The rise from the receiver to what blocks the ray to `point`, or 0. `radius` is that of the whole light at
// the guessed height.
float blocker_rise(sampler2DArray heights, bool has_grid, Rays rays, vec2 point, vec2 radius) {
  vec2 eye = vec2(0.0);
  float layer = 0.0;
  if (has_grid) {
    vec2 cell = floor((0.49999 * point + 0.5) * rays.grid);
    eye = (cell + 0.5) * (2.0 / rays.grid) - 1.0;
    layer = 1.0 + cell.x + cell.y * rays.grid;
#ifdef FILLING
    if (layer >= rays.drawn) {
      eye = vec2(0.0);
      layer = 0.0;
    }
#endif
  }
  vec2 offset = (point - eye) * radius;
  vec2 uv = rays.place.xy + offset;
  if (has_grid) uv += eye * rays.parallax + rays.jitter * vec2(eye.y, -eye.x);
  float rise = textureLod(heights, vec3(uv, layer), 0.0).x - rays.place.z;
  float over_plane =
      rise * (has_grid ? rays.side + dot(rays.tilt, eye) : rays.side) + dot(rays.slope, offset);
  return rise > rays.least_rise && over_plane > rays.bias ? rise : 0.0;
}

const float kSearchTapsPerTexel = 2.0;
const float kFilterTapsPerTexel = 8.0;

// A kernel that spans few texels learns little from many taps, unless the view magnifies their noise.
int taps_for(Receiver receiver, vec2 radius, float per_texel, int most) {
  const float kFewest = 4.0;
  const float kMostPixelsPerTexel = 6.0;
  float texel = clamp(kMostPixelsPerTexel * receiver.pixel, 1e-12, u_texel);
  return int(min(kFewest + per_texel * max(radius.x, radius.y) / texel, float(most)));
}

// The share of the light above the horizon that these casters leave.
float estimate(sampler2DArray heights, bool has_grid, Maps maps, Receiver receiver, Verdict verdict,
               vec2 noise) {
  const float kLeastRadius = 0.75;  // Texels.
  Rays rays = rays_from(receiver, maps);
  float highest = verdict.rise;
#ifdef MAP_PERSPECTIVE
  highest = min(highest, 4.0 * receiver.place.z);  // As kNearestBlockerShare.
#endif
  vec2 least = vec2(kLeastRadius * u_texel);
  vec2 radius = max(maps.cone * highest, least);
  int taps = taps_for(receiver, radius, kSearchTapsPerTexel, u_blocker_samples);
  Kernel kernel = light_kernel(taps, noise);
  float found = 0.0;
  float rises = 0.0;
  int count = verdict.is_open ? taps : 0;
  for (int i = 0; i < count; ++i) {
    float rise = blocker_rise(heights, has_grid, rays, on_light(next_on_light(kernel)), radius);
    found += rise > 0.0 ? 1.0 : 0.0;
    rises += rise;
  }

  bool in_penumbra = found > 0.0 && found < float(taps);
  radius = max(maps.cone * min(rises / max(found, 1.0), highest), least);
  taps = taps_for(receiver, radius, kFilterTapsPerTexel, u_filter_samples);
  kernel = light_kernel(taps, noise);
  count = in_penumbra ? taps : 0;
  float lit = 0.0;
  float total = 0.0;
  for (int i = 0; i < count; ++i) {
    vec2 point = on_light(next_on_light(kernel));
    float weight = step(-rays.side, dot(rays.tilt, point));
    lit += blocker_rise(heights, has_grid, rays, point, radius) > 0.0 ? 0.0 : weight;
    total += weight;
  }
  return count > 0 ? min(lit / max(total, 1.0), 1.0) : found > 0.0 ? 0.0 : 1.0;
}

#endif
