// Per-pixel numbers in [0, 1) whose neighbours differ as much as they can.
#ifndef NOISE_GLSL
#define NOISE_GLSL

// Jimenez, "Next Generation Post Processing in Call of Duty: Advanced Warfare", 2014.
float interleaved_gradient_noise(ivec2 pixel) {
  const vec2 kGradient = vec2(0.06711056, 0.00583715);
  const float kFolds = 52.9829189;
  return fract(kFolds * fract(dot(vec2(pixel), kGradient)));
}

// A lattice on the inverse powers of the plastic number: a second value, unrelated to the first.
float plastic_noise(ivec2 pixel) {
  return fract(dot(vec2(pixel), vec2(0.75487767, 0.56984029)));
}

// Two unrelated numbers for each seed: Wellons's lowbias32 hash.
vec2 white_noise(uint seed) {
  seed = (seed ^ seed >> 16) * 0x7FEB352Du;
  seed = (seed ^ seed >> 15) * 0x846CA68Bu;
  seed ^= seed >> 16;
  return (vec2(seed & 0xFFFFu, seed >> 16) + 0.5) / 65536.0;
}

uniform sampler2D u_blue_noise;

// Of the kind that the pass's KernelParams name.
vec2 pixel_noise(ivec2 pixel) {
#if defined(NOISE_NONE)
  return vec2(0.5);
#elif defined(NOISE_WHITE)
  return white_noise(uint(pixel.x + (pixel.y << 16)));
#elif defined(NOISE_BLUE)
  return texelFetch(u_blue_noise, pixel & 63, 0).xy;
#else
  return vec2(interleaved_gradient_noise(pixel), plastic_noise(pixel));
#endif
}

#endif
