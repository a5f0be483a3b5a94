#version 450 core
// The dear pass, on the pixels that the stencil test lets through.
#include "adaptive/estimate.glsl"
#include "common/visibility.glsl"

layout(early_fragment_tests) in;

uniform sampler2DArray u_still_heights;
uniform sampler2DArray u_moving_heights;
uniform sampler2D u_mean;
uniform vec2 u_noise_shift;
uniform float u_weight;

#ifdef HAS_GRID
const bool kHasGrid = true;
#else
const bool kHasGrid = false;
#endif

void main() {
  ivec2 pixel = this_pixel();
  Receiver receiver = locate(surface_at(pixel));
  vec2 noise = pixel_noise(pixel);
#ifdef AVERAGING
  noise = fract(noise + u_noise_shift);
#endif
  float visibility = unblocked_visibility(receiver);
#ifdef STILL
  Verdict still = judge_still(receiver);
  visibility *= still.is_dark ? 0.0 : estimate(u_still_heights, kHasGrid, u_still, receiver, still, noise);
#endif
#ifdef MOVING
  // The two kinds of caster are taken to hide unrelated parts of the light.
  Verdict moving = judge_moving(receiver);
  moving.is_open = moving.is_open && visibility > 0.0;
  visibility *= estimate(u_moving_heights, false, u_moving, among_movers(receiver), moving, noise);
#endif
#ifdef AVERAGING
  float mean = textureLod(u_mean, uv_of(pixel), 0.0).x;
  visibility = clamp(mean + u_weight * (visibility - mean), 0.0, 1.0);
#endif
  write_visibility(visibility);
}
