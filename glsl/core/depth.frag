#version 450 core
#include "core/alpha_test.glsl"

in float v_depth;
#ifdef MASKED
in vec2 v_uv;
flat in float v_cutoff;
#endif

void main() {
#ifdef MASKED
  if (is_cut_out(v_uv, v_cutoff)) discard;
#endif
  gl_FragDepth = clamp(v_depth, 0.0, 1.0);
}
