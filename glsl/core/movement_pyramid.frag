#version 450 core
// One level of the movement map. A minimum keeps a mover of one texel alive up to the top, where the
// averaged 8-bit levels of the paper round it away after four.

uniform sampler2D u_finer;
layout(location = 0) out float o_depth;

float finer_at(vec2 cell) {
  return textureLod(u_finer, cell / vec2(textureSize(u_finer, 0)), 0.0).x;
}

void main() {
  float nearest = 1.0;
#ifdef FROM_CELLS
  for (int i = 0; i < 9; ++i) nearest = min(nearest, finer_at(gl_FragCoord.xy + vec2(i % 3 - 1, i / 3 - 1)));
#else
  // Each finer cell stands for its 3x3 block, and these four blocks tile this cell's own.
  for (int i = 0; i < 4; ++i)
    nearest = min(nearest, finer_at(2.0 * gl_FragCoord.xy + 3.0 * vec2(i & 1, i >> 1) - 1.5));
#endif
  o_depth = nearest;
}
