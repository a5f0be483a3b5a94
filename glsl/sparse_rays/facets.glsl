// What a pixel's own triangle says of the light, which history may not know.
#ifndef SPARSE_RAYS_FACETS_GLSL
#define SPARSE_RAYS_FACETS_GLSL

#include "common/light_rays.glsl"

vec3 way_to_light(Surface surface) {
#ifdef RAYS_TO_SUN
  return u_ray_light[2];
#else
  return u_ray_light[2] - surface.view_position;
#endif
}

// True wherever faces_light() is, and cheaper.
bool may_face_light(Surface surface) {
#ifdef RAYS_TO_SPHERE
  float reach = length(u_ray_light[0]);
#else
  float reach = abs(dot(surface.view_normal, u_ray_light[0])) + abs(dot(surface.view_normal, u_ray_light[1]));
#endif
  return surface.exists && dot(surface.view_normal, way_to_light(surface)) + reach > 0.0;
}

// The four pixels beside one. Two are in its own quad, so derivatives tell of them: call this before any
// discard.
struct Beside {
  vec2 inward;   // The signs of the steps to those two.
  vec4 depths;   // Inward along x and y, then outward.
  vec4 cosines;  // Of their normals to the light, less its own.
  float cosine;
};

Beside beside(ivec2 pixel, Surface surface) {
  ivec2 inward = 1 - 2 * (pixel & 1);
  Surface along_x = surface_at(pixel - ivec2(inward.x, 0));
  Surface along_y = surface_at(pixel - ivec2(0, inward.y));
  vec3 way = way_to_light(surface);
  way *= inversesqrt(max(dot(way, way), 1e-30));
  vec2 own = vec2(surface.view_position.z, dot(surface.view_normal, way));
  vec2 step_x = float(inward.x) * dFdxFine(own);
  vec2 step_y = float(inward.y) * dFdyFine(own);
  return Beside(
      vec2(inward), vec4(own.x + vec2(step_x.x, step_y.x), along_x.view_position.z, along_y.view_position.z),
      vec4(step_x.y, step_y.y, way * mat2x3(along_x.view_normal, along_y.view_normal) - own.y), own.y);
}

float greatest(vec4 values) {
  return max(max(values.x, values.y), max(values.z, values.w));
}

uniform float u_detail_error;  // 0 while the camera rests.

// The shadow of a step or a groove that is narrower than a pixel shows in some frames only, so the past
// cannot know of it. This is the error that it adds, per unit of visibility. It grows with how far the pixels
// around rise above this one's plane, and most with those on the light's side.
float step_error(ivec2 pixel, Surface surface, Beside around) {
  const float kHalfRise = 0.5;  // Pixels, as is the next.
  const float kOtherSurface = 8.0;
  const vec2 kShares = vec2(0.4, 0.75);  // Of any side, and of the light's.
  vec3 way = way_to_light(surface);
  way -= dot(way, surface.view_normal) * surface.view_normal;
  vec3 ray = view_ray(pixel);
  vec2 toward_light = around.inward * (way.xy - ray.xy * way.z);
  vec2 slope = around.inward * depth_gradient(pixel, surface);
  vec4 changes = vec4(slope, -slope);
  float own = surface.view_position.z;
  float to_pixels = dot(surface.view_normal, ray) / pixel_footprint(surface);
  vec4 rises;
  for (int i = 0; i < 4; ++i) {
    float rise = (depth_told_by(around.depths[i], changes[i], own) - own) * to_pixels;
    rises[i] = rise < kOtherSurface ? max(rise, 0.0) : 0.0;
  }
  vec2 highest = vec2(greatest(rises), greatest(rises * step(0.0, vec4(toward_light, -toward_light))));
  highest /= highest + kHalfRise;
  return u_detail_error * dot(kShares, highest * highest);
}

// Where facets turn toward the light and away, a shadow's edge jumps with them. Per unit of its contrast.
float turn_error(Beside around) {
  const float kShare = 0.4;
  const float kLeastCosine = 0.1;
  return kShare * u_detail_error *
         min(greatest(abs(around.cosines)) / (abs(around.cosine) + kLeastCosine), 1.0);
}

#endif
