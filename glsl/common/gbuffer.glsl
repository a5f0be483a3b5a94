// Reading the G-buffer: pass.read(frame.gbuffer()). View space has x right, y up and z ahead.
#ifndef GBUFFER_GLSL
#define GBUFFER_GLSL

#include "common/compute.glsl"
#include "common/gbuffer_layout.glsl"

uniform usampler2D u_surfaces;
uniform sampler2D u_motion;
uniform usampler2D u_materials;
uniform usampler2D u_objects;
uniform vec4 u_pixel_to_ray;
uniform vec2 u_pixel_to_uv;
uniform ivec2 u_frame_size;

struct Surface {
  bool exists;
  vec3 view_position;  // z is the linear depth; 0 where there is no surface.
  vec3 view_normal;    // Of the triangle, on the camera's side.
};

// In radians. A normal comes from differences of positions, and is stored in two 16-bit halves.
const float kGBufferNormalError = 3e-4;

struct Motion {
  vec2 pixels;         // To where the surface point was in the previous frame.
  float depth_change;  // Its depth then over its depth now, less 1.
  bool moved;          // Whether its object moved, apart from the camera.
};

#ifndef IS_COMPUTE_SHADER
ivec2 this_pixel() {
  return ivec2(gl_FragCoord.xy);
}
#endif

// llvmpipe samples by coordinates faster than texelFetch reads; on a GPU they cost the same.
vec2 uv_of(ivec2 pixel) {
  return (vec2(pixel) + 0.5) * u_pixel_to_uv;
}

vec3 view_ray(ivec2 pixel) {
  return vec3((vec2(pixel) + 0.5) * u_pixel_to_ray.xy + u_pixel_to_ray.zw, 1.0);
}

// The width of a pixel at the surface, facing the camera.
float pixel_footprint(Surface surface) {
  return surface.view_position.z * u_pixel_to_ray.y;
}

Surface surface_at(ivec2 pixel) {
  uvec2 bits = textureLod(u_surfaces, uv_of(pixel), 0.0).xy;
  float depth = uintBitsToFloat(bits.x);
  return Surface(depth > 0.0, depth * view_ray(pixel), unpack_normal(bits.y));
}

// The relative change of 1 / depth per pixel, which is constant across a plane.
vec2 depth_gradient(ivec2 pixel, Surface surface) {
  return surface.view_normal.xy * (u_pixel_to_ray.y / min(dot(surface.view_normal, view_ray(pixel)), -1e-4));
}

Motion motion_at(ivec2 pixel) {
  vec4 texel = textureLod(u_motion, uv_of(pixel), 0.0);
  return Motion(texel.xy, texel.z, texel.w != 0.0);
}

uvec2 material_at(ivec2 pixel) {
  return textureLod(u_materials, uv_of(pixel), 0.0).xy;
}

float opacity_at(ivec2 pixel) {
  return unpackUnorm4x8(material_at(pixel).x).a;
}

vec3 albedo_at(ivec2 pixel) {
  vec3 code = unpackUnorm4x8(material_at(pixel).x).rgb;
  return code * code;
}

vec3 shading_normal_at(ivec2 pixel) {
  return unpack_normal(material_at(pixel).y);
}

uint identity_at(ivec2 pixel) {
  return textureLod(u_objects, uv_of(pixel), 0.0).x;
}

// From 1; 0 where there is no surface.
uint object_at(ivec2 pixel) {
  return object_of(identity_at(pixel));
}

#endif
