#version 450 core
// Drawn inside an occlusion query, to count pixels.

uniform sampler2D u_visibility;

void main() {
#ifdef ONLY_FRESH
  if (texelFetch(u_visibility, ivec2(gl_FragCoord.xy), 0).y != 0.0) discard;
#endif
}
