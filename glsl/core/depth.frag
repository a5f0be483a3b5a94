#version 450 core
#include "core/alpha_test.glsl"

#ifdef MARK_MOVEMENT
layout(r8) uniform writeonly image2D u_marks;
uniform int u_cell_texels;
#endif

in float v_depth;
#ifdef MASKED
in vec2 v_uv;
flat in float v_cutoff;
#endif

void main() {
#ifdef MASKED
  if (is_cut_out(v_uv, v_cutoff)) discard;
#endif
#ifdef MARK_MOVEMENT
  // The store comes before the depth test, so a mover behind a still caster is marked too: it can
  // change that caster's inner penumbra.
  imageStore(u_marks, ivec2(gl_FragCoord.xy) / u_cell_texels, vec4(1.0));
#endif
  gl_FragDepth = clamp(v_depth, 0.0, 1.0);
}
