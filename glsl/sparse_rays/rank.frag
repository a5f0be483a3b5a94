#version 450 core
// Adds up the work that the pixels of each worth would take, from one in each block.
#include "sparse_rays/work_list.glsl"

uniform usampler2D u_estimates;

void main() {
  // Not the probes, whose errors are less than their neighbours'.
  ivec2 pixel =
      min(kBlockEdge * this_pixel() + (u_probe_place + 2 + this_pixel().yx % 2 & 3), u_frame_size - 1);
  uint texel = textureLod(u_estimates, uv_of(pixel), 0.0).x;
  if (texel != kNoHistory && this_pixel() % 2 == ivec2(0)) {
    atomicAdd(facing_blocks, 1);
    if (value_in(texel) < 1.0) atomicAdd(shadowed_blocks, 1);
  }
  uint worth = worth_of(texel);
  if (worth > 0u) atomicAdd(work_by_worth[worth], int(usual_work(price_in(texel)) + dither_at(this_pixel())));
}
