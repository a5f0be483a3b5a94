#version 450 core
// PCSS on a virtual map, for the penumbrae that are too narrow for the grid, whose texels are about those of
// that map's coarsest level. It is blended over the grid's result.
#include "common/pcss.glsl"

uniform float u_search_limit;  // Texels.

layout(location = 0) out vec4 o_visibility_and_weight;

void main() {
  Receiver receiver = locate(surface_at(this_pixel()));
  vec2 noise = pixel_noise(this_pixel());
  vec2 whole = pcss_radius(receiver);
  float scale = min(u_search_limit / max(max(whole.x, whole.y), 1e-20), 1.0);
  bool wanted = pcss_reads_map(receiver);
  Blockers blockers = find_blockers(receiver, wanted, noise, scale);
  float radius = max(u_light_texels.x, u_light_texels.y) * penumbra_spread(blockers.depth, receiver.depth);
  // With no blocker in a search that was cut short, a wide penumbra may still reach the pixel.
  float weight =
      blockers.share > 0.0 ? 1.0 - smoothstep(0.25, 0.5, radius / u_search_limit) : float(scale == 1.0);
  bool filters = weight > 0.0 && blockers.share > 0.0 && blockers.share < 1.0;
  float filtered = filter_penumbra(receiver, blockers.depth, filters, noise);
  float visibility = unblocked_visibility(receiver) * (filters ? filtered : 1.0 - blockers.share);
  o_visibility_and_weight = vec4(visibility, 0.0, 0.0, wanted ? weight : 0.0);
}
