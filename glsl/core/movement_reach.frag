#version 450 core
// One step toward the map of how far the movers' penumbrae reach. A mover hides part of the light from a
// receiver if their distance across the map is at most the light's extent times the difference of their
// keys (see penumbra_spread). So each cell wants the least of key + distance / extent over all movers.
// Steps along one axis with strides of 1, 4, 16... add up to any distance.

uniform sampler2D u_previous;
uniform vec2 u_stride;  // In uv.
uniform float u_rise;   // Of the key, per stride.
layout(location = 0) out float o_key;

float key_at(vec2 uv) {
  float value = textureLod(u_previous, uv, 0.0).x;
#ifdef FROM_CELLS
  const float kNoMover = 1e30;
  if (value >= 1.0) return kNoMover;
#ifdef MAP_PERSPECTIVE
  return -1.0 / max(value, 1e-6);
#endif
#endif
  return value;
}

void main() {
  vec2 uv = gl_FragCoord.xy / vec2(textureSize(u_previous, 0));
  o_key = key_at(uv);
#ifdef FIRST_STRIDE
  // A mover and a receiver in neighbouring cells may touch, so distances count from the next cell on.
  const int kFree = 1;
#else
  const int kFree = 0;
#endif
  for (int i = 1; i <= 3 + kFree; ++i) {
    float nearer = min(key_at(uv - float(i) * u_stride), key_at(uv + float(i) * u_stride));
    o_key = min(o_key, nearer + float(i - kFree) * u_rise);
  }
}
