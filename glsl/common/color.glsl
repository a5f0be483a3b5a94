// Colours for pictures.
#ifndef COLOR_GLSL
#define COLOR_GLSL

vec3 linear_to_srgb(vec3 linear) {
  return mix(12.92 * linear, 1.055 * pow(linear, vec3(1.0 / 2.4)) - 0.055,
             greaterThan(linear, vec3(0.0031308)));
}

// Black through purple, red and orange to pale yellow, in sRGB. heat_color() in C++ is the same ramp.
vec3 heat_color(float t) {
  const vec3 kStops[5] = vec3[](vec3(0.0, 0.0, 0.02), vec3(0.32, 0.07, 0.48), vec3(0.72, 0.21, 0.47),
                                vec3(0.98, 0.53, 0.38), vec3(0.99, 0.99, 0.75));
  float position = 4.0 * clamp(t, 0.0, 1.0);
  int stop = min(int(position), 3);
  return mix(kStops[stop], kStops[stop + 1], position - float(stop));
}

// Red, blue, green, yellow, purple, cyan, orange and white, for 0 to 7.
vec3 index_color(int index) {
  const vec3 kColors[] = {
      vec3(1.0, 0.25, 0.2), vec3(0.25, 0.45, 1.0), vec3(0.25, 0.9, 0.3), vec3(1.0, 0.9, 0.2),
      vec3(0.8, 0.35, 1.0), vec3(0.2, 0.95, 0.95), vec3(1.0, 0.6, 0.15), vec3(1.0)};
  return kColors[index & 7];
}

#endif
