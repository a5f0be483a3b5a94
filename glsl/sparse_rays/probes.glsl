// One pixel of each block, which is traced wherever the past is missing or may be out of date.
#ifndef SPARSE_RAYS_PROBES_GLSL
#define SPARSE_RAYS_PROBES_GLSL

#include "sparse_rays/estimate.glsl"

const int kBlockEdge = 4;

uniform ivec2 u_probe_place;  // In its block.

ivec2 probe_pixel(ivec2 block) {
  return min(kBlockEdge * block + u_probe_place, u_frame_size - 1);
}

struct Probe {
  float depth;  // 0 if it has no surface that faces the light.
  vec3 normal;
  Estimate estimate;
  float change;  // Against the past; 0 if there is none.
};

uvec4 pack_probe(Probe probe) {
  return uvec4(floatBitsToUint(vec2(probe.depth, probe.change)),
               packUnorm2x16(vec2(probe.estimate.value, probe.estimate.error)),
               packSnorm4x8(vec4(probe.normal, 0.0)) | probe.estimate.price << 24);
}

Probe unpack_probe(uvec4 texel) {
  vec2 estimate = unpackUnorm2x16(texel.z);
  return Probe(uintBitsToFloat(texel.x), unpackSnorm4x8(texel.w).xyz,
               Estimate(estimate.x, estimate.y, texel.w >> 24), uintBitsToFloat(texel.y));
}

uniform usampler2D u_probes;
uniform vec4 u_pixel_to_blocks;  // To uv, such that the probes are at the texels' lower corners.

Probe probe_of(vec2 block) {
  return unpack_probe(textureLod(u_probes, (block + 0.5) * float(kBlockEdge) * u_pixel_to_blocks.xy, 0.0));
}

// From 0 to 1: whether a probe so many blocks away lies on a surface, whose depth_gradient() is given.
float likeness(Probe probe, vec2 blocks, Surface surface, vec2 gradient) {
  const float kPlaneTolerance = 0.01;  // Of the depth.
  float depth = surface.view_position.z;
  float off = (depth_told_by(probe.depth, float(kBlockEdge) * dot(gradient, blocks), depth) / depth - 1.0) /
              kPlaneTolerance;
  float alike = max(dot(probe.normal, surface.view_normal), 0.1);
  return probe.depth > 0.0 ? alike * alike * alike / (1.0 + off * off) : 0.0;
}

// Above 0 between four probes, if a change may have touched the light of any.
uniform sampler2D u_near_stale;

bool is_stale(ivec2 pixel, Motion motion) {
#if defined(OBJECTS_MOVED) || defined(LIGHT_MOVED)
  return motion.moved ||
         textureLod(u_near_stale, vec2(pixel) * u_pixel_to_blocks.xy + u_pixel_to_blocks.zw, 0.0).x > 0.0;
#else
  return false;
#endif
}

#endif
