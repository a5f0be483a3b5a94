#version 450 core
// Heights are linear across a map, so the rasteriser's own depth serves.
#include "core/alpha_test.glsl"
#ifdef FADING
#include "core/visibility_texture.glsl"
#endif

#ifdef MASKED
in vec2 v_uv;
flat in float v_cutoff;
#endif

void main() {
#ifdef MASKED
  if (is_cut_out(v_uv, v_cutoff)) discard;
#endif
#ifdef FADING
  if (has_faded()) discard;
#endif
}
