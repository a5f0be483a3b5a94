// What is there of a fading level of detail: equation 5.1 of Scherzer's thesis, as VisibilityTexture has it.
#ifndef VISIBILITY_TEXTURE_GLSL
#define VISIBILITY_TEXTURE_GLSL

uniform sampler2D u_visibility_texture;

in vec3 v_rest_position;  // From the object's centre, in units of its radius.
flat in vec3 v_fade;      // The level's visibility; the image's repeats; the weight of the radius.

bool has_faded() {
  const float kBelowOne = 255.0 / 256.0;
  ivec2 size = textureSize(u_visibility_texture, 0);
  vec2 uv = fract((v_rest_position.xy + v_rest_position.z) * (0.5 * v_fade.y) + 0.5);
  float texel = texelFetch(u_visibility_texture, min(ivec2(uv * vec2(size)), size - 1), 0).r;
  return kBelowOne * mix(texel, min(length(v_rest_position), 1.0), v_fade.z) >= v_fade.x;
}

#endif
