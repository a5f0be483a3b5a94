// Percentage-closer soft shadows (Fernando 2005): pass.read(pcss_params).
#ifndef PCSS_GLSL
#define PCSS_GLSL

#include "common/kernel.glsl"
#include "common/noise.glsl"
#include "common/shadow_map.glsl"

uniform int u_blocker_samples;
uniform int u_filter_samples;
uniform float u_min_radius;  // Texels.

// It divides u_blocker_samples.
#ifndef SEARCH_BATCH
#define SEARCH_BATCH 1
#endif

struct Blockers {
  float share;  // Of the search's samples.
  float depth;  // Their mean; the receiver's own if there is none.
};

// The light's outline on the map, as a blocker with this spread projects it from the receiver.
struct Footprint {
  vec2 centre;  // Off the receiver only if the map does not look from the light's centre.
  vec2 radius;
};

Footprint light_footprint(Receiver receiver, float spread) {
#ifdef CENTRED_ON_MAP
  vec2 centre = vec2(0.0);
#else
  vec2 centre = -u_eye_texels * spread;
#endif
  return Footprint(centre, max(u_light_texels * spread, u_min_radius * receiver.cell_size));
}

// For a map with no cascades.
Footprint light_footprint(float spread) {
  return Footprint(-u_eye_texels * spread, max(u_light_texels * spread, u_min_radius));
}

// Where the ray to a point of the light crosses a blocker with this spread, as an offset from the receiver; and the
// factor from the map's depth there to that along the receiver's own ray.
vec3 tap_toward(vec2 point, Footprint region, float spread) {
#if defined(MAP_LAYERS) && defined(MAP_CUBE)
  // Far off a face's axis the outline is not centred on the receiver. This makes it the same on every face.
  const float kMostStretch = 2.0;
#ifdef CENTRED_ON_MAP
  vec3 shift = spread * vec3(point, 0.0);
#else
  vec3 shift = spread * vec3(point, -1.0);
#endif
  float stretch = 1.0 / max(1.0 + dot(transpose(g_light_frame)[2], shift), 1.0 / kMostStretch);
  return vec3(g_light_across * shift * stretch + (region.radius - u_light_texels * spread) * point, stretch);
#else
  return vec3(region.centre + region.radius * point, 1.0);
#endif
}

// The radius within which pcss() reads the map.
vec2 pcss_radius(Receiver receiver) {
  return search_radius(receiver) + u_min_radius * receiver.cell_size;
}

// Step 1: the blocker search. One sample goes straight to the light, so that a thin blocker is never
// missed in the middle of its own shadow.
Blockers find_blockers(Receiver receiver, bool wanted, vec2 noise, float scale) {
  float spread = search_spread(receiver);
  Footprint region = light_footprint(receiver, spread);
  Kernel kernel = light_kernel(max(u_blocker_samples - 1, 1), noise);
  int count = wanted ? u_blocker_samples : 0;
  vec3 tap = vec3(0.0, 0.0, 1.0);
  float found = 0.0;
  float depth_sum = 0.0;
  for (int i = 0; i < count; i += SEARCH_BATCH) {
    for (int unrolled = 0; unrolled < SEARCH_BATCH; ++unrolled) {
      float depth;
      if (is_blocked(receiver, tap.xy, depth)) {
        found += 1.0;
        depth_sum += min(depth * tap.z, receiver.depth);
      }
      tap = tap_toward(scale * next_on_light(kernel), region, spread);
    }
  }
  // A GPU's n / n need not be exactly 1.
  float share = found < float(u_blocker_samples) ? found / float(u_blocker_samples) : 1.0;
  return Blockers(share, found > 0.0 ? depth_sum / found : receiver.depth);
}

Blockers find_blockers(Receiver receiver, bool wanted, vec2 noise) {
  return find_blockers(receiver, wanted, noise, 1.0);
}

// Steps 2 and 3: the penumbra's width from the blockers' depth, and PCF over it. Samples below the
// horizon are left out, since the receiver's own plane hides whatever blocks them.
float filter_penumbra(Receiver receiver, float blocker_depth, bool wanted, vec2 noise) {
  Horizon horizon = horizon_of(receiver);
  float spread = min(penumbra_spread(blocker_depth, receiver.depth), search_spread(receiver));
  Footprint region = light_footprint(receiver, spread);
  Kernel kernel = light_kernel(u_filter_samples, noise);
  int count = wanted ? u_filter_samples : 0;
  float lit = 0.0;
  float total = 0.0;
  for (int i = 0; i < count; ++i) {
    vec2 point = next_on_light(kernel);
    float weight = step(0.0, horizon.height + dot(horizon.tilt, point));
    lit += weight * shadow_test(receiver, tap_toward(point, region, spread).xy);
    total += weight;
  }
  return min(lit / max(total, 1.0), 1.0);
}

// If not, pcss() is unblocked_visibility().
bool pcss_reads_map(Receiver receiver) {
#ifdef SEARCH_EVERYWHERE
  return receiver.exists;
#else
  return is_light_above(receiver) && map_reaches(receiver, pcss_radius(receiver));
#endif
}

// With nothing in the way but the surface itself.
float unblocked_visibility(Receiver receiver) {
  return receiver.exists ? share_above(horizon_of(receiver)) : 1.0;
}

float pcss(Receiver receiver, vec2 noise, out Blockers blockers) {
  blockers = find_blockers(receiver, pcss_reads_map(receiver), noise);
  // The early exits: with no blocker the point is lit, and with nothing else it is in umbra.
#if defined(FILTER_EVERYWHERE)
  bool in_penumbra = receiver.exists;
#elif defined(SEARCH_EVERYWHERE)
  bool in_penumbra = blockers.share > 0.0;
#else
  bool in_penumbra = blockers.share > 0.0 && blockers.share < 1.0;
#endif
  float filtered = filter_penumbra(receiver, blockers.depth, in_penumbra, noise);
  return unblocked_visibility(receiver) * (in_penumbra ? filtered : 1.0 - blockers.share);
}

float pcss(Receiver receiver, vec2 noise) {
  Blockers unused;
  return pcss(receiver, noise, unused);
}

#endif
