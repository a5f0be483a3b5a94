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

vec2 pixel_noise(ivec2 pixel) {
  return vec2(interleaved_gradient_noise(pixel), plastic_noise(pixel));
}

#endif
