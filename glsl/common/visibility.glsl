// A technique's output: the share of the light's area that the pixel's surface point sees. No cosine,
// falloff or cone is folded in. Pixels with no surface hold 1.
#ifndef VISIBILITY_GLSL
#define VISIBILITY_GLSL

layout(location = 0) out vec2 o_visibility;

void write_visibility(float visibility) {
  o_visibility = vec2(visibility, 0.0);
}

// `reused` says that the pixel drew on history instead of being computed afresh.
void write_visibility(float visibility, bool reused) {
  o_visibility = vec2(visibility, reused);
}

// For a side that faces away from the light. It needs neither history nor work, so it is left out of the
// re-evaluated share.
void write_trivial_visibility(float visibility) {
  o_visibility = vec2(visibility, -1.0);
}

#endif
