#version 450 core
// One level of the movement map. A maximum keeps a single mark alive up to the top, where the averaged
// 8-bit levels of the paper round it away after four.

uniform sampler2D u_finer;
layout(location = 0) out float o_moved;

float finer_at(ivec2 cell) { return texelFetch(u_finer, clamp(cell, ivec2(0), textureSize(u_finer, 0) - 1), 0).x; }

void main() {
  ivec2 cell = ivec2(gl_FragCoord.xy);
  float moved = 0.0;
#ifdef FROM_MARKS
  for (int y = -1; y <= 1; ++y) {
    for (int x = -1; x <= 1; ++x) moved = max(moved, finer_at(cell + ivec2(x, y)));
  }
#else
  // Each finer cell stands for its 3x3 block, and these four blocks tile this cell's own.
  for (int y = -1; y <= 2; y += 3) {
    for (int x = -1; x <= 2; x += 3) moved = max(moved, finer_at(2 * cell + ivec2(x, y)));
  }
#endif
  o_moved = moved;
}
