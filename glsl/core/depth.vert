#version 450 core
#include "common/stored_depth.glsl"
#include "core/vertex.glsl"

uniform mat3 u_window_to_clip;  // Both homogeneous.

uniform float u_near_clip;

#ifdef BACK_FACES
flat out float v_orientation;
#endif
#ifdef MASKED
out vec2 v_uv;
flat out float v_cutoff;
#endif

void main() {
  vec3 map_position = vec4(a_position, 1.0) * a_rows;
#ifdef MAP_PERSPECTIVE
  vec2 z_and_w = vec2(kMapNearClip, map_position.z);
#else
  vec2 z_and_w = vec2(map_position.z, 1.0);
#endif
  vec3 clip = u_window_to_clip * vec3(map_position.xy, z_and_w.y);
  gl_Position = vec4(clip.xy, z_and_w.x, clip.z);
#ifdef NEAR_CLIP
  gl_ClipDistance[0] = map_position.z - u_near_clip;
#endif
#ifdef BACK_FACES
  v_orientation = a_fade.w;
#endif
  pass_on_fade();
#ifdef MASKED
  v_uv = a_uv;
  v_cutoff = a_color_and_cutoff.a;
#endif
}
