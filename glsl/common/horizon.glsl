// The part of an area light that a surface hides from itself.
#ifndef HORIZON_GLSL
#define HORIZON_GLSL

// Across the light, the height of its points above the receiver's plane is height + dot(tilt, point).
struct Horizon {
  float height;
  vec2 tilt;
};

// The share of the light that is above the horizon: 1 unless the light grazes the surface.
float share_above(Horizon horizon) {
#ifdef LIGHT_IS_RECT
  float reach = abs(horizon.tilt.x) + abs(horizon.tilt.y);
#else
  float reach = length(horizon.tilt);
#endif
  float x = clamp(horizon.height / max(reach, 1e-6), -1.0, 1.0);
  return 0.5 + x * (0.625 - 0.125 * x * x);  // A disk's segment, to within 0.02.
}

#endif
