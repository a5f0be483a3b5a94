#version 450 core
#include "common/gbuffer_output.glsl"
#include "core/alpha_test.glsl"
#ifdef FADING
#include "core/visibility_texture.glsl"
#endif

uniform sampler2D u_albedo;
uniform vec4 u_ray_to_pixel;  // Pixels per unit of slope: xy now, zw in the previous frame.
uniform bool u_camera_moved;

in vec3 v_view_position;
in float v_relative_depth;
in vec3 v_previous_view_position;
in vec3 v_view_normal;
in vec3 v_color;
in vec2 v_uv;
flat in float v_cutoff;
flat in uvec2 v_identity_and_moved;
#ifdef TRANSLUCENT
flat in float v_opacity;
#else
const float v_opacity = 1.0;
#endif

vec3 screen_motion() {
  vec3 now = v_view_position;
  vec3 before = v_previous_view_position;
  if (before.z <= 0.0) return vec3(kLargestMotion, kLargestMotion, -1.0);
  vec2 pixels =
      before.xy / view_spread(before.z) * u_ray_to_pixel.zw - now.xy / view_spread(now.z) * u_ray_to_pixel.xy;
  return clamp(vec3(pixels, before.z / now.z - 1.0), -kLargestMotion, kLargestMotion);
}

void main() {
  // Derivatives come first: they are undefined once a neighbour has been discarded.
  float inverse_depth = 1.0 / v_view_position.z;
  vec3 relative = vec3(v_view_position.xy, v_relative_depth);
  vec3 flat_normal = cross(dFdx(relative) * inverse_depth, dFdy(relative) * inverse_depth);
  vec3 encoded_albedo = sqrt(v_color);
#ifdef TEXTURED
  encoded_albedo *= srgb_to_albedo_code(texture(u_albedo, v_uv).rgb);
#endif
#ifdef MASKED
  if (is_cut_out(v_uv, v_cutoff)) discard;
#endif
#ifdef FADING
  if (has_faded()) discard;
#endif

  // Every surface has two sides; both normals are those of the side in view.
  if (!(dot(flat_normal, flat_normal) > 0.0)) flat_normal = -ray_through(v_view_position);
  if (dot(flat_normal, ray_through(v_view_position)) > 0.0) flat_normal = -flat_normal;
  float agreement = dot(v_view_normal, flat_normal);
  vec3 smooth_normal = abs(agreement) > 0.0 ? v_view_normal * sign(agreement) : flat_normal;

  bool moved = (v_identity_and_moved.y & 1u) != 0u;
  o_surface = uvec2(floatBitsToUint(v_view_position.z), pack_normal(flat_normal));
  o_motion = vec4(moved || u_camera_moved ? screen_motion() : vec3(0.0), moved);
  float opacity = v_opacity;
#ifdef FADING
  opacity = float(agreement >= 0.0);  // 0 on the inside, which a fading level shows through its holes.
#endif
  o_material = uvec2(packUnorm4x8(vec4(encoded_albedo, opacity)),
                     pack_normal(smooth_normal) & ~kCastsNoShadow | v_identity_and_moved.y >> 1 & 1u);
  o_identity = v_identity_and_moved.x;
}
