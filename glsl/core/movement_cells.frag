#version 450 core
// The nearest mover's depth in each square of 4x4 texels.

uniform sampler2D u_movers;
layout(location = 0) out float o_depth;

void main() {
  vec2 texel_to_uv = 1.0 / vec2(textureSize(u_movers, 0));
  vec4 nearest = vec4(1.0);
  for (int i = 0; i < 4; ++i) {
    vec2 corner = 4.0 * gl_FragCoord.xy + 2.0 * vec2(i & 1, i >> 1) - 1.0;
    vec4 depths = textureGather(u_movers, corner * texel_to_uv);
#ifdef TAG_MOVERS
    depths = mix(vec4(1.0), depths, bvec4(floatBitsToUint(depths) & 1u));
#endif
    nearest = min(nearest, depths);
  }
  o_depth = min(min(nearest.x, nearest.y), min(nearest.z, nearest.w));
}
