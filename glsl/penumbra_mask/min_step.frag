#version 450 core
// One axis of the min filter, or of its blur.

uniform sampler2D u_depths;
uniform ivec2 u_axis;
uniform int u_radius;

layout(location = 0) out float o_depth;

void main() {
  vec2 to_uv = 1.0 / vec2(textureSize(u_depths, 0));
  float least = 1.0;
  vec2 sums = vec2(0.0);
  for (int i = -u_radius; i <= u_radius; ++i) {
    float depth = textureLod(u_depths, (gl_FragCoord.xy + vec2(i * u_axis)) * to_uv, 0.0).x;
    least = min(least, depth);
    sums += exp(-0.5 * float(i * i) / float(max(u_radius * u_radius, 1))) * vec2(depth, 1.0);
  }
#ifdef BLUR
  o_depth = sums.x / sums.y;
#else
  o_depth = least;
#endif
}
