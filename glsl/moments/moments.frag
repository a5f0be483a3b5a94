#version 450 core
// u_settings: the moment bias. Depths are taken to [-1, 1], where their powers are best conditioned.
#include "common/prefiltered.glsl"

vec4 encode(float depth, int plane) {
  float z = 2.0 * depth - 1.0;
  return vec4(z, z * z, z * z * z, z * z * z * z);
}

// Of all spreads of depth with these moments, the one with least weight before the receiver has just three
// depths: the receiver's own, and the roots of a quadratic.
float decode(float depth, vec3 place) {
  vec4 m = mix(filtered(place, 0), vec4(0.0, 0.375, 0.0, 0.375), u_settings.x);
  float z = 2.0 * depth - 1.0;

  // 1, p1 and p2 are orthogonal under the moments, with squared norms 1, n1 and n2. The quadratic is
  // 1 + p1(z) p1(x) / n1 + p2(z) p2(x) / n2, where p1 = x - m.x and p2 = x² - m.y - lean p1.
  const float kLeastNorm = 1e-9;
  float n1 = max(fma(-m.x, m.x, m.y), kLeastNorm);
  float skew = fma(-m.x, m.y, m.z);
  float lean = skew / n1;
  float n2 = max(fma(-m.y, m.y, m.w) - lean * skew, kLeastNorm);
  float a = (z * z - m.y - lean * (z - m.x)) / n2;
  a = abs(a) > 1e-6 ? a : 1e-6;
  float b = (z - m.x) / n1 - a * lean;
  float c = 1.0 - b * m.x - a * m.y;
  float middle = -0.5 * b / a;
  float half_apart = sqrt(max(middle * middle - c / a, 0.0));
  float low = middle - half_apart;
  float high = middle + half_apart;
  if (z <= low) return 1.0;

  // A depth's weight is the mean of the quadratic that is 1 there and 0 at the other two.
  vec3 x = z <= high ? vec3(low, z, high) : vec3(z, low, high);
  float weight = (m.y - (x.y + x.z) * m.x + x.y * x.z) / max((x.x - x.y) * (x.x - x.z), 1e-20);
  return z <= high ? 1.0 - weight : weight;
}
