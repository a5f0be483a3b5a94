#version 450 core
// The second half of a prefiltered map's tent filter.

uniform sampler2D u_source;
uniform int u_blur;

layout(location = 0) out vec4 o_filtered;

void main() {
  vec2 to_uv = 1.0 / vec2(textureSize(u_source, 0));
  vec4 sum = vec4(0.0);
  for (int i = -u_blur; i <= u_blur; ++i) {
    sum += float(u_blur + 1 - abs(i)) * textureLod(u_source, (gl_FragCoord.xy + vec2(0, i)) * to_uv, 0.0);
  }
  o_filtered = sum / float((u_blur + 1) * (u_blur + 1));
}
