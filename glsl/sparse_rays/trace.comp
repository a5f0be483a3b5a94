#version 450 core
// A beam for each listed pixel.
#include "common/beams.glsl"
#include "sparse_rays/probes.glsl"
#include "sparse_rays/rest.glsl"
#include "sparse_rays/work_list.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

uniform isampler2D u_list;
uniform float u_beam_work;
uniform float u_turn;

#ifdef PROBES
const int kRound = 0;
layout(rgba32ui) uniform uimage2D o_probes;
layout(r8) writeonly uniform image2D o_stale;
#else
const int kRound = 1;
layout(r32ui) uniform uimage2D o_estimates;
layout(rgba16) uniform image2D o_means;
layout(rg32f) writeonly uniform image2D o_visibility;
#endif

uint tiles_of(int count) {
  return uint(count + kSlotsPerTile - 1) / uint(kSlotsPerTile);
}

// -1 if this invocation has none. Tiles that follow each other cost alike; shuffled, they load a CPU's cores
// evenly.
int own_entry() {
  const uint kPrime = 1021u;
  ivec2 counts = kRound == 0 ? ivec2(listed[kProbes], 0) : ivec2(listed[kCheap], listed[kDear]);
  uint cheap = tiles_of(counts.x);
  uint all = cheap + tiles_of(counts.y);
  ivec2 place = this_pixel();
  uint tile = uint((place.y >> 3) * u_list_tiles.x + (place.x >> 3));
  if (tile >= cheap) tile -= uint(u_list_tiles.y) - all;
  if (all % kPrime != 0u) tile = tile * kPrime % all;
  bool is_dear = tile >= cheap;
  int slot = int(is_dear ? tile - cheap : tile) * kSlotsPerTile + (place.y & 7) * 8 + (place.x & 7);
  return slot < (is_dear ? counts.y : counts.x)
             ? texelFetch(u_list, place_of_slot(is_dear ? kDear : kCheap, slot), 0).x
             : -1;
}

// The standard deviation of a beam's result, roughly. Where it is great it must not depend on that result, or
// the mean would lean toward 0 and 1.
float noise_of(BeamResult beam, float expected) {
  // These three are shares of one ray's. Rows lie aslant on a rectangle, and so farther apart.
#ifdef RAYS_TO_RECT
  const float kOfRows = 0.3 / float(kBeamRows);
#else
  const float kOfRows = 0.18 / float(kBeamRows);
#endif
  const float kOfHoles = 0.06;
  const float kOfStandIns = 0.12;
  float of_ray = sqrt(max(expected * (1.0 - expected), 0.0)) + 0.1;
  if (beam.gave_up) return kOfStandIns * of_ray;
  float mean = mix(expected, beam.visibility, 0.25);
  return kOfRows * sqrt(max(mean * (1.0 - mean), 0.0)) + (beam.met_holes ? kOfHoles * of_ray : 0.0);
}

// The two count by the inverses of their variances. A beam that is far off shows that the old error was
// greater.
Estimate updated(Estimate old, BeamResult beam) {
  // An edge that lies along the rows gives a rare, large error. A mask that is finer than its few samples
  // gives many.
  float likely_deviations = beam.met_holes ? 15.0 : 5.0;
  float deviation = noise_of(beam, mix(old.value, beam.visibility, min(old.error, 1.0)));
  float error = max(old.error, abs(beam.visibility - old.value) - likely_deviations * deviation);
  float weight = error * error / (error * error + deviation * deviation);
  const float kOutweighs = 0.97;
  bool is_whole = beam.visibility == 0.0 || beam.visibility == 1.0;
  if (is_whole && weight > kOutweighs && !beam.gave_up)
    return Estimate(beam.visibility, 0.0, price_of(beam.work));
  return Estimate(clamp(mix(old.value, beam.visibility, weight), 0.0, 1.0), deviation * sqrt(weight),
                  price_of(beam.work));
}

void main() {
  int entry = own_entry();
  if (entry < 0) return;
  ivec2 pixel = ivec2(entry & 0xFFFF, entry >> 16);
  Surface surface = surface_at(pixel);
#if defined(AT_REST) && !defined(PROBES)
  float turn = unpack_mean(imageLoad(o_means, pixel)).count;  // Its own beams then follow the lattice.
#else
  float turn = u_turn;
#endif
  vec4 noise = beam_noise(kRound == 0 ? pixel / kBlockEdge : pixel, turn);
  BeamResult beam = trace_beam(surface, noise, u_beam_work);
#ifdef PROBES
  const float kDrift = 0.02;  // What a change of the scene is expected to add to the error.
  Probe probe = unpack_probe(imageLoad(o_probes, pixel / kBlockEdge));
  Estimate old = probe.estimate;
  probe.estimate = updated(Estimate(old.value, old.error + kDrift, old.price), beam);
  probe.change = old.error < 1.0 ? probe.estimate.value - old.value : 0.0;
  imageStore(o_probes, pixel / kBlockEdge, pack_probe(probe));
  if (abs(probe.change) > 0.001) imageStore(o_stale, pixel / kBlockEdge, vec4(1.0));
#else
  uint texel = imageLoad(o_estimates, pixel).x;
  Estimate old = Estimate(value_in(texel), error_in(texel), price_in(texel));
#ifdef AT_REST
  Mean mean = unpack_mean(imageLoad(o_means, pixel));
  if (mean.count == 0.0) mean.prior = old.value;
  mean = with_beam(mean, beam.visibility);
  imageStore(o_means, pixel, pack_mean(mean));
  Estimate estimate = estimate_at_rest(mean, noise_of(beam, mean.value), price_of(beam.work));
#else
  Estimate estimate = updated(old, beam);
  // Where the past was far off, it is likely to be so again in the next frame.
  const float kShareOfSurprise = 0.1;
  const float kLeastSurprise = 0.1;
  estimate.error += kShareOfSurprise * max(abs(estimate.value - old.value) - kLeastSurprise, 0.0);
#endif
  imageStore(o_estimates, pixel, uvec4(estimate_texel(surface, estimate, noise.y)));
  imageStore(o_visibility, pixel, vec4(estimate.value, 0.0, 0.0, 0.0));
#endif
  if (noise.z < kSampledShare) {
    // Long walks differ more in length, and their neighbours wait for the longest.
    const float kDoubledAt = 2000.0;
    int work = int(beam.work * (1.0 + beam.work / kDoubledAt) / kWorkUnit + noise.x);
    if (kRound == 0) atomicAdd(probes_work, work);
#if !defined(PROBES) || !defined(HAS_PAST)
    // With no past, only the probes can tell what a price stands for.
    uint price = kRound == 0 ? price_of(beam.work) : old.price;
    atomicAdd(work_by_price[price], work);
    atomicAdd(beams_by_price[price], 1);
#endif
  }
}
