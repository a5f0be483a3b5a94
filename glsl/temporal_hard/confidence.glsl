// Equation numbers are those of Scherzer's thesis.
#ifndef CONFIDENCE_GLSL
#define CONFIDENCE_GLSL

#include "common/shadow_map.glsl"

uniform float u_exponent;

// Equation 3.6: a shadow test is exact at its texel's centre, and worthless at the edge.
float confidence(Receiver receiver) {
#ifdef MAP_VIRTUAL
  vec2 from_centre = abs(fract(receiver.texel / receiver.cell_size) - 0.5);
#else
  vec2 from_centre = abs(fract(cell_of(receiver.texel)) - 0.5);
#endif
  return 1.0 - 2.0 * max(from_centre.x, from_centre.y);
}

// Equation 3.7.
float test_weight(Receiver receiver) {
  return pow(max(confidence(receiver), 1e-6), u_exponent);
}

#endif
