// What is kept of a pixel: its visibility, how far off that is expected to be, and what a beam costs there.
// They share the bits of a history texel's flag and value.
#ifndef SPARSE_RAYS_ESTIMATE_GLSL
#define SPARSE_RAYS_ESTIMATE_GLSL

#include "common/history.glsl"

struct Estimate {
  float value;
  float error;
  uint price;  // From 0 to 3; each is three times the work of the last.
};

const int kErrorShift = 12;
const int kPriceShift = 10;
const uint kPriceMask = 3u << kPriceShift;
const uint kEstimateMask = (1u << kPriceShift) - 1u;
const float kEstimateSteps = float(kEstimateMask - 1u);  // Codes start at 1.
const int kRanks = 64;
const int kPrices = 4;
const float kUnknown = 0.875;  // The greatest error.

// An error's rank is the top of its float: ranks are 1/4 of an octave apart, from 2^-16 up. 0 stands for
// none.
const int kRankShift = 21;
const int kRankZero = (127 - 16) << 2;

// `dither` is in [0, 1). It keeps small changes from being rounded away.
uint rank_of(float error, float dither) {
  int bits = floatBitsToInt(error) + int(dither * float(1 << kRankShift));
  return uint(clamp((bits >> kRankShift) - kRankZero, 0, kRanks - 1));
}

uint rank_in(uint texel) {
  return texel >> kErrorShift & uint(kRanks - 1);
}

float error_in(uint texel) {
  return intBitsToFloat(int(rank_in(texel)) + kRankZero << kRankShift);
}

float value_in(uint texel) {
  return float(int(texel & kEstimateMask) - 1) * (1.0000001 / kEstimateSteps);
}

uint price_in(uint texel) {
  return (texel & kPriceMask) >> kPriceShift;
}

const vec4 kWorkByPrice = vec4(60.0, 180.0, 540.0, 1620.0);  // In tests of a box.

uint price_of(float work) {
  return uint(dot(step(sqrt(3.0) * kWorkByPrice.xyz, vec3(work)), vec3(1.0)));
}

float work_of(uint price) {
  return price < 2u ? (price == 0u ? kWorkByPrice.x : kWorkByPrice.y)
                    : (price == 2u ? kWorkByPrice.z : kWorkByPrice.w);
}

uint estimate_texel(Surface surface, Estimate estimate, float dither) {
  return history_depth_bits(surface) | rank_of(estimate.error, dither) << kErrorShift |
         estimate.price << kPriceShift | uint(int(clamp(estimate.value, 0.0, 1.0) * kEstimateSteps + 1.5));
}

uniform vec2 u_noise_shift;

float dither_at(ivec2 pixel) {
  return fract(dot(vec2(pixel), vec2(0.75487767, 0.56984029)) + u_noise_shift.x);
}

#endif
