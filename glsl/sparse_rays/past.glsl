// Last frame's estimates, where a surface was.
#ifndef SPARSE_RAYS_PAST_GLSL
#define SPARSE_RAYS_PAST_GLSL

#include "sparse_rays/estimate.glsl"

uniform float u_aging;  // The error that each frame adds, for detail that no pixel has shown yet.

// Four texels around a place, in rows from below.
uvec4 texels_around(Reprojection from) {
  return textureGather(u_history, (floor(from.pixel) + 1.0) * u_pixel_to_uv).wzxy;
}

struct Resampled {
  bool exists;
  Estimate estimate;
  float contrast;
};

// The error that one resampling adds, per unit of: the taps' deviation times their range, which is great on a
// sharp edge; the cubic's departure from bilinear; the cube of the outer taps' greatest, since detail that is
// too fine for the pixels comes in clusters; and the weight of the taps that are on other surfaces.
const vec4 kResamplingErrors = vec4(0.2, 0.4, 0.04, 1.0);
const float kErrorCorrelation = 0.5;  // Of that with the error so far.

// Bilinearly, or by Catmull-Rom without its corners, as common/history.glsl does it.
Resampled resample(Reprojection from, bool is_cubic) {
  vec2 base = floor(from.pixel);
  vec2 t = from.pixel - base;
  uvec4 texels = texels_around(from);
  vec4 weights = vec4(1.0 - t.x, t.x, 1.0 - t.x, t.x) * vec4(1.0 - t.y, 1.0 - t.y, t.y, t.y);
  vec4 values;
  vec4 errors;
  uint price = 0u;
  float heaviest = 0.0;
  for (int i = 0; i < 4; ++i) {
    if (!belongs_to_surface(texels[i], from, base + vec2(i & 1, i >> 1))) weights[i] = 0.0;
    values[i] = value_in(texels[i]);
    errors[i] = error_in(texels[i]);
    price = weights[i] > heaviest ? price_in(texels[i]) : price;
    heaviest = max(heaviest, weights[i]);
  }
  float coverage = dot(weights, vec4(1.0));
  weights /= max(coverage, 1e-20);
  float bilinear = dot(weights, values);
  values = mix(vec4(bilinear), values, greaterThan(weights, vec4(0.0))) - bilinear;
  float low = min(min(values.x, values.y), min(values.z, values.w));
  float high = max(max(values.x, values.y), max(values.z, values.w));

  vec2 w0 = (1.5 * t - 2.5) * t * t + 1.0;
  vec2 w1 = ((2.0 - 1.5 * t) * t + 0.5) * t;
  float sum = dot(values, vec4(w0.x * w0.y, w1.x * w0.y, w0.x * w1.y, w1.x * w1.y));
  vec2 dip = -0.5 * t * (1.0 - t);
  float farthest = 0.0;
  if (is_cubic) {
    for (int i = 0; i < 8; ++i) {
      bvec2 upper = bvec2(i & 1, i & 2);
      bvec2 outer = bvec2(i < 4, i >= 4);
      vec2 tap = base + mix(vec2(upper), 3.0 * vec2(upper) - 1.0, outer);
      vec2 weight = mix(mix(w0, w1, upper), dip * mix(1.0 - t, t, upper), outer);
      uint texel = history_at(tap);
      float excess = belongs_to_surface(texel, from, tap) ? value_in(texel) - bilinear : 0.0;
      sum += weight.x * weight.y * excess;
      farthest = max(farthest, abs(excess));
    }
  }
  sum = is_cubic && coverage > 0.9999 ? sum : 0.0;
  float contrast = high - low;
  float deviation = sqrt(dot(weights, values * values));
  float value = clamp(bilinear + sum, 0.0, 1.0);
  float lost = dot(kResamplingErrors, vec4(deviation * contrast, abs(sum), farthest * farthest * farthest,
                                           (1.0 - coverage) * (0.2 + value * (1.0 - value))));
  float kept = dot(weights, errors);
  float error = sqrt(kept * kept + lost * lost + 2.0 * kErrorCorrelation * kept * lost) + u_aging;
  return Resampled(coverage > 0.0, Estimate(value, error, price), contrast);
}

#endif
