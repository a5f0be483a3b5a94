#version 450 core
#include "core/vertex.glsl"

uniform vec4 u_view_to_clip;  // Scales of x and y; then z's scale and offset, for reversed depth.

out vec3 v_view_position;
out float v_relative_depth;  // The depth less a constant, with all the digits that differences of it need.
out vec3 v_previous_view_position;
out vec3 v_view_normal;
out vec3 v_color;
out vec2 v_uv;
flat out float v_cutoff;
flat out uvec2 v_identity_and_moved;
#ifdef TRANSLUCENT
flat out float v_opacity;
#endif

void main() {
  v_view_position = vec4(a_position, 1.0) * a_rows;
  v_relative_depth = (a_identity_and_moved.y & 4u) != 0u ? dot(a_position, a_rows[2].xyz) : v_view_position.z;
  v_previous_view_position = vec4(a_previous_position, 1.0) * a_previous_rows;

  // Cofactors turn normals correctly under any scale, but a mirror reverses them.
  mat3 rows = mat3(a_rows);
  rows /= length(rows[0]) + length(rows[1]) + length(rows[2]);
  v_view_normal = a_normal * mat3(cross(rows[1], rows[2]), cross(rows[2], rows[0]), cross(rows[0], rows[1]));

#ifdef FADING
  v_view_normal *= sign(determinant(rows));
#endif

  v_color = a_color * a_color_and_cutoff.rgb;
  v_uv = a_uv;
  v_cutoff = a_color_and_cutoff.a;
  v_identity_and_moved = a_identity_and_moved;
  pass_on_fade();
  float nearer = 1.0;
#ifdef TRANSLUCENT
  v_opacity = a_fade.x;
  nearer = a_fade.w;
#endif
#ifdef ORTHOGRAPHIC
  gl_Position = vec4(
      v_view_position / vec3(1.0, 1.0, nearer) * u_view_to_clip.xyz + vec3(0.0, 0.0, u_view_to_clip.w), 1.0);
#else
  gl_Position =
      vec4(v_view_position * u_view_to_clip.xyz + vec3(0.0, 0.0, u_view_to_clip.w), v_view_position.z);
  gl_Position.z *= nearer;
#endif
}
