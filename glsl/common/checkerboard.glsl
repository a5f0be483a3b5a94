// pass.read(checkerboard): which pixel of the frame a fragment computes, and its output.
#ifndef CHECKERBOARD_GLSL
#define CHECKERBOARD_GLSL

#include "common/gbuffer.glsl"
#include "common/noise.glsl"
#include "common/visibility.glsl"

uniform int u_parity;

ivec2 shaded_pixel() {
  ivec2 pixel = this_pixel();
#ifdef CHECKERBOARD
  pixel.x = min(2 * pixel.x + (pixel.y + u_parity & 1), u_frame_size.x - 1);
#endif
  return pixel;
}

vec2 shaded_noise() {
#if defined(CHECKERBOARD) && !defined(TEMPORAL) && !defined(NOISE_BLUE)
  return pixel_noise(this_pixel() * ivec2(1, 4));  // The article's remedy for stripes in gradient noise.
#else
  return pixel_noise(shaded_pixel());
#endif
}

void write_shaded(Surface surface, bool faces_light, float visibility) {
  write_visibility(visibility);
#ifdef CHECKERBOARD
  o_visibility.y = surface.exists && faces_light ? 1.0 / surface.view_position.z : 0.0;
#endif
}

#endif
