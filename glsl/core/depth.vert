#version 450 core
#include "core/vertex.glsl"

uniform mat3 u_window_to_clip;  // Both homogeneous.

out float v_depth;
#ifdef BACK_FACES
flat out float v_orientation;
#endif
#ifdef MASKED
out vec2 v_uv;
flat out float v_cutoff;
#endif

// Only this is clipped along z. The depth that the map keeps is written per fragment.
const float kNearClip = 1e-5;

void main() {
  vec3 map_position = vec4(a_position, 1.0) * a_rows;
#ifdef MAP_PERSPECTIVE
  float w = map_position.z;
#else
  float w = 1.0;
#endif
  vec3 clip = u_window_to_clip * vec3(map_position.xy, w);
  gl_Position = vec4(clip.xy, kNearClip, clip.z);
#ifdef BACK_FACES
  v_orientation = a_fade.w;
#endif
  v_depth = map_position.z;
  pass_on_fade();
#ifdef MASKED
  v_uv = a_uv;
  v_cutoff = a_color_and_cutoff.a;
#endif
}
