// Percentage-closer filtering (Reeves, Salesin and Cook 1987): the mean of shadow tests over a disk.
#ifndef PCF_GLSL
#define PCF_GLSL

#include "common/kernel.glsl"
#include "common/noise.glsl"
#include "common/shadow_map.glsl"

float pcf(Receiver receiver, float cells, int samples, vec2 noise) {
  vec2 radius = cells * receiver.cell_size;
  const float kCorner = 1.26;  // Of a turned grid.
  // A loop that ends at once is the one way to skip work on every GPU and on llvmpipe.
  int count = needs_map(receiver, kCorner * radius) ? samples : 0;
  Kernel kernel = disk_kernel(samples, noise);
  float lit = 0.0;
  for (int i = 0; i < count; ++i) lit += shadow_test(receiver, radius * next_in_filter(kernel));
  return count > 0 ? min(lit / float(samples), 1.0) : unmapped_visibility(receiver);
}

#endif
