// The list of the pixels that get a beam. It fills the tiles of an image in turn, so a TileList can run over
// it. Dear beams fill it from the other end, since neighbours in the list wait for each other.
#ifndef SPARSE_RAYS_WORK_LIST_GLSL
#define SPARSE_RAYS_WORK_LIST_GLSL

#include "sparse_rays/estimate.glsl"
#include "sparse_rays/probes.glsl"

const int kSlotsPerTile = 64;

const float kSampledShare = 0.25;  // Of the beams, whose work is counted.
const float kWorkUnit = 20.0;      // Of the ledger, in tests of a box.

const int kProbes = 0;
const int kCheap = 1;
const int kDear = 2;

layout(std430) buffer Ledger {
  int listed[3];
  int probes_work;             // Of those that are sampled, as are the next two.
  int work_by_price[kPrices];  // Of the last few frames' beams, by the price that they had.
  int beams_by_price[kPrices];
  int facing_blocks;          // Of every fourth block, those that face the light.
  int shadowed_blocks;        // Of those, the ones that are not wholly lit.
  float least_worth;          // That gets a beam. Its fraction is the share of that worth which does not.
  int work_by_worth[kRanks];  // Of one pixel in each block.
};

// What a beam of this price has taken of late, in the ledger's units.
float usual_work(uint price) {
  const float kBeamsOfGuess = 4.0;
  return (float(work_by_price[price]) + kBeamsOfGuess * work_of(price) / kWorkUnit) /
         (float(beams_by_price[price]) + kBeamsOfGuess);
}

uniform int u_converged_rank;

// The logarithm of the squared error that a beam would remove, per unit of work; 0 if it is to get none.
uint worth_of(uint texel) {
  const uint kRanksPerPrice = 3u;  // The square root of 3 is 3.2 ranks.
  uint rank = rank_in(texel);
  return rank >= uint(u_converged_rank) ? rank - kRanksPerPrice * price_in(texel) : 0u;
}

uniform ivec2 u_list_tiles;  // In a row, and in all.

ivec2 place_of_slot(int list, int slot) {
  int tile = list == kDear ? u_list_tiles.y - 1 - slot / kSlotsPerTile : slot / kSlotsPerTile;
  int row = int((float(tile) + 0.5) / float(u_list_tiles.x));
  return 8 * ivec2(tile - row * u_list_tiles.x, row) + (ivec2(slot, slot >> 3) & 7);
}

#endif
