#version 450 core
// Section 4.1.3: the neighbourhood filter, which hides the steps of an estimate that has few samples.
#include "common/kernel.glsl"
#include "common/noise.glsl"
#include "common/shadow_map.glsl"
#include "common/visibility.glsl"
#include "light_sampling/estimate.glsl"

uniform sampler2D u_estimates;
uniform float u_error_threshold;
uniform float u_light_width;  // In scene units; a slope for a directional light.
uniform int u_neighbour_samples;
uniform float u_neighbour_scale;
uniform bool u_neighbour_shrink;
uniform bool u_has_past;
uniform float u_first_count;  // That of a pixel in its first frame.

const float kLeastRadius = 0.75;     // Pixels; a smaller filter would read nothing but its centre.
const float kPlaneTolerance = 0.25;  // Of the radius: how far off the surface's plane a neighbour may lie.

// Equation 4.6, before its projection to the screen.
float penumbra_width(Surface surface, float gap) {
#ifdef MAP_PERSPECTIVE
  float receiver_depth = (u_view_to_map * vec4(surface.view_position, 1.0)).z / u_view_to_map_scale;
  return u_light_width * gap / max(receiver_depth - gap, u_nearest_blocker_share * receiver_depth);
#else
  return u_light_width * gap;
#endif
}

void main() {
  ivec2 pixel = this_pixel();
  vec4 texel = texelFetch(u_estimates, pixel, 0);
  Estimate estimate = to_estimate(texel.yzw);
  Surface surface = surface_at(pixel);
  float radius = u_neighbour_scale * penumbra_width(surface, estimate.gap);
  if (u_neighbour_shrink) radius *= inversesqrt(max(estimate.count, 1.0));
  float radius_pixels = radius / max(pixel_footprint(surface), 1e-30);
  bool wanted = standard_error(estimate) > u_error_threshold && radius_pixels > kLeastRadius;

  // A disk on the surface, which the screen shows shortened along the normal.
  vec3 ray = view_ray(pixel);
  vec2 lean = surface.view_normal.xy / max(length(surface.view_normal.xy), 1e-6);
  float shortening = 1.0 - abs(dot(surface.view_normal, normalize(ray)));
  float plane = dot(surface.view_normal, surface.view_position);
  Kernel kernel = disk_kernel(u_neighbour_samples, pixel_noise(pixel));
  int count = wanted ? u_neighbour_samples : 0;
  float sum = estimate.occlusion;
  float taps = 1.0;
  for (int i = 0; i < count; ++i) {
    vec2 offset = radius_pixels * next_in_disk(kernel);
    offset -= shortening * dot(offset, lean) * lean;
    ivec2 tap = ivec2(clamp(vec2(pixel) + 0.5 + offset, vec2(0.0), vec2(u_frame_size - 1)));
    vec2 neighbour = texelFetch(u_estimates, tap, 0).xy;
    float off_plane = abs(abs(neighbour.x) * dot(surface.view_normal, view_ray(tap)) - plane);
    if (neighbour.x != 0.0 && off_plane < kPlaneTolerance * radius) {
      sum += neighbour.y;
      taps += 1.0;
    }
  }
  bool reused = texel.x == 0.0 ? u_has_past : estimate.count > u_first_count + 0.5;
  write_visibility(clamp(1.0 - sum / taps, 0.0, 1.0), reused);
}
