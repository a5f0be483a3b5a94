#version 450 core
// The other pixels: their past, resampled; and where that is missing or stale, what the probes around them
// found.
#include "common/visibility.glsl"
#include "sparse_rays/facets.glsl"
#include "sparse_rays/past.glsl"
#include "sparse_rays/probes.glsl"

layout(early_fragment_tests) in;

layout(location = 1) out uint o_history;

// Weighted means over the four probes around a pixel that lie on its surface.
struct Nearby {
  float trust;  // 1 if all do.
  float value;
  float error;
  float value_spread;
  float change;
  float change_spread;
  uint price;
};

Nearby nearby_probes(ivec2 pixel, Surface surface) {
  const float kLeastWeight =
      0.02;  // So that a far probe still counts where the near ones are on other surfaces.
  vec2 place = vec2(pixel - u_probe_place) / float(kBlockEdge);
  vec2 base = floor(place);
  vec2 t = place - base;
  vec2 gradient = depth_gradient(pixel, surface);
  uint price = 0u;
  float total = 1e-12;
  float error = 0.0;
  vec4 sums = vec4(0.0);
  for (int i = 0; i < 4; ++i) {
    vec2 corner = vec2(i & 1, i >> 1);
    Probe probe = probe_of(base + corner);
    vec2 near = mix(1.0 - t, t, corner) + kLeastWeight;
    float weight = near.x * near.y * likeness(probe, corner - t, surface, gradient);
    vec2 both = vec2(probe.estimate.value, probe.change);
    price = max(price, probe.estimate.price);
    sums += weight * vec4(both, both * both);
    error += weight * probe.estimate.error;
    total += weight;
  }
  sums /= total;
  vec2 spreads = sqrt(max(sums.zw - sums.xy * sums.xy, 0.0));
  return Nearby(min(total, 1.0), sums.x, error / total, spreads.x, sums.y, spreads.y, price);
}

// All that the probes are too sparse to show counts as error.
Estimate interpolated(Nearby nearby) {
  const float kLeastError = 0.02;
  const float kErrorOfStrangers = 0.3;
  return Estimate(nearby.value,
                  kLeastError + nearby.error + nearby.value_spread + kErrorOfStrangers * (1.0 - nearby.trust),
                  nearby.price);
}

// The past as a control variate: the probes add only what has changed, so its detail stays. Where that change
// is uneven, as on a moving edge, their own values count for more.
Estimate brought_up_to_date(Resampled past, Nearby nearby) {
  // Per unit of the change's spread, of the past's contrast squared, of the change, and in any case.
  const vec4 kErrors = vec4(0.3, 0.3, 0.1, 0.002);
  Estimate fresh = interpolated(nearby);
  float error = past.estimate.error + dot(kErrors, vec4(nearby.change_spread, past.contrast * past.contrast,
                                                        abs(nearby.change), 1.0));
  // Detail that no probe has confirmed stays, but may be the trail of a thin mover, and so asks for a beam.
  const float kErrorOfDetail = 0.15;
  float unconfirmed = kErrorOfDetail * abs(past.estimate.value + nearby.change - fresh.value);
  float weight = error * error / (error * error + fresh.error * fresh.error);
  return Estimate(mix(past.estimate.value + nearby.trust * nearby.change, fresh.value, weight),
                  mix(error, fresh.error, weight) + unconfirmed, fresh.price);
}

void main() {
  const float kErrorOfUncovered = 0.05;  // Beside the past, such a pixel has had no beam of its own.
#ifdef LIGHT_MOVED
  const bool kLightMoved = true;
#else
  const bool kLightMoved = false;
#endif
  ivec2 pixel = this_pixel();
  Surface surface = surface_at(pixel);
  Beside around = beside(pixel, surface);
  Nearby nearby = nearby_probes(pixel, surface);
  Estimate estimate = interpolated(nearby);
  bool is_reused = false;
#ifdef HAS_PAST
  Motion motion = motion_at(pixel);
  Resampled past = resample(reproject(pixel, surface, motion), true);
  estimate.error += kErrorOfUncovered;
  is_reused = past.exists;
  if (is_reused)
    estimate = kLightMoved || is_stale(pixel, motion) ? brought_up_to_date(past, nearby) : past.estimate;
  estimate.error += turn_error(around) * past.contrast;
#endif
  estimate.value = clamp(estimate.value, 0.0, 1.0);
  estimate.error += step_error(pixel, surface, around) * estimate.value;
  write_visibility(estimate.value, is_reused);
  o_history = estimate_texel(surface, estimate, dither_at(pixel));
}
