#version 450 core
// Discards the pixels that are in no volume, so that the stencil buffer marks the others.
uniform sampler2D u_counts;

void main() {
  if (texelFetch(u_counts, ivec2(gl_FragCoord.xy), 0).x == 0.0) discard;
}
