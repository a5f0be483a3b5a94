#version 450 core
// Finds the least worth that this frame's budget has a beam for, and starts the ledger's counts again.
#include "sparse_rays/work_list.glsl"

layout(local_size_x = 1) in;

uniform float u_budget;        // In tests of a box, for each pixel that faces the light.
uniform float u_extra_budget;  // After a cut.
uniform float u_urgent_worth;

// Its fraction is the share of that worth which is left out.
float least_worth_within(float budget) {
  float least = 1.0;
  for (int worth = kRanks - 1; worth > 0; --worth) {
    float work = float(work_by_worth[worth]);
    if (budget > 0.0 && work >= budget) least = float(worth) + 1.0 - budget / work;
    budget -= work;
  }
  return least;
}

void main() {
  const float kLeastShareLeft = 0.4;  // After the probes.
  const float kBlockPixels = float(kBlockEdge * kBlockEdge);
  // A small image has more edges for each pixel, and its beams cost next to nothing. So it counts as 128x128.
  const float kFewestBlocks = 256.0;
  float blocks = float(max(facing_blocks, 1));
#ifdef SAVES_TIME
  // A view with few shadows gets down to half the budget. Its frames are short, so a cut may add little.
  const float kShareForAll = 0.4;
  float need = min(float(shadowed_blocks) / (kShareForAll * blocks), 1.0);
#else
  float need = 1.0;
#endif
  float budget = (mix(0.5, 1.0, need) * u_budget + need * u_extra_budget) * 4.0 * kBlockPixels *
                 max(blocks, kFewestBlocks) / kWorkUnit;
  float left = max(budget - float(probes_work) / kSampledShare, kLeastShareLeft * budget) / kBlockPixels;
  least_worth = least_worth_within(left);
#ifdef SAVES_TIME  // Pixels that are not urgent get only a part of it.
  const float kUnhurriedShare = 0.2;
  least_worth = clamp(u_urgent_worth, least_worth, least_worth_within(kUnhurriedShare * left));
#endif

  for (int worth = 0; worth < kRanks; ++worth) work_by_worth[worth] = 0;
  for (int price = 0; price < kPrices; ++price) {
    const float kBeamsKept = 512.0;
    float kept = min(kBeamsKept / float(max(beams_by_price[price], 1)), 1.0);
    work_by_price[price] = int(kept * float(work_by_price[price]) + 0.5);
    beams_by_price[price] = int(kept * float(beams_by_price[price]) + 0.5);
  }
  listed[kProbes] = listed[kCheap] = listed[kDear] = probes_work = facing_blocks = shadowed_blocks = 0;
}
