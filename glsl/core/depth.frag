#version 450 core
#include "core/alpha_test.glsl"
#ifdef FADING
#include "core/visibility_texture.glsl"
#endif

uniform bool u_moving;

in float v_depth;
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
  float depth = clamp(v_depth, 0.0, 1.0);
#ifdef TAG_MOVERS
  // The last bit tells whether the caster moved. The thesis uses the sign, which a depth buffer lacks.
  depth = min(uintBitsToFloat(floatBitsToUint(depth) & ~1u | uint(u_moving)), 1.0);
#endif
  gl_FragDepth = depth;
}
