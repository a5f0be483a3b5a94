#version 450 core
#include "core/alpha_test.glsl"
#ifdef FADING
#include "core/visibility_texture.glsl"
#endif

uniform bool u_moving;
uniform sampler2D u_first_depths;

in float v_depth;
#ifdef BACK_FACES
flat in float v_orientation;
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
#ifdef BACK_FACES
  if (v_orientation * (gl_FrontFacing ? 1.0 : -1.0) > 0.0) discard;  // An open surface casts from both sides.
#endif
  float depth = clamp(v_depth, 0.0, 1.0);
  bool is_moving = u_moving;
#ifdef SECOND_SURFACES
  const float kSameSurface = 1e-5;
  float first = texelFetch(u_first_depths, ivec2(gl_FragCoord.xy), 0).x;
  if (depth <= first + kSameSurface) discard;
  depth = 0.5 * (first + depth);
  is_moving = (floatBitsToUint(first) & 1u) != 0u;
#endif
#ifdef TAG_MOVERS
  // The last bit tells whether the caster moved. The thesis uses the sign, which a depth buffer lacks.
  depth = min(uintBitsToFloat(floatBitsToUint(depth) & ~1u | uint(is_moving)), 1.0);
#endif
  gl_FragDepth = depth;
}
