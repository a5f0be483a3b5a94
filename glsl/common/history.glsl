// Reading and writing a History: pass.read(history), and draw into history.current().
#ifndef HISTORY_GLSL
#define HISTORY_GLSL

#include "common/gbuffer.glsl"

uniform sampler2D u_history;   // x: the depth, negated as a flag, or 0 for nothing. Then the values.
uniform ivec2 u_history_size;  // 0 if there is no past.
uniform float u_depth_tolerance;

// What the previous frame stored for a surface point.
struct Past {
  float coverage;  // The weight of the taps that belong to the surface: 0 if it has just come into view.
  vec3 values;     // Their weighted mean. Catmull-Rom applies to the first; the others are bilinear.
  bool flagged;    // Whether any of them had the flag.
};

const vec4 kNoHistory = vec4(0.0);

vec4 history_texel(Surface surface, vec3 values, bool flag) {
  return vec4(flag ? -surface.view_position.z : surface.view_position.z, values);
}

// The surface as the previous frame saw it.
struct Reprojection {
  vec2 pixel;  // Whole numbers are pixel centres.
  float inverse_depth;
  vec2 gradient;  // The relative change of 1 / depth per pixel, which is constant across a plane.
  float tolerance;
};

Reprojection reproject(ivec2 pixel, Surface surface, Motion motion) {
  const float kGradientSlack = 0.25;  // The gradient is this frame's; the previous one's was a little different.
  const float kMostSlack = 0.02;
  float depth = surface.view_position.z * (1.0 + motion.depth_change);
  vec2 gradient = surface.view_normal.xy * u_pixel_to_ray.xy / min(dot(surface.view_normal, view_ray(pixel)), -1e-4);
  float slack = min(kGradientSlack * (abs(gradient.x) + abs(gradient.y)), kMostSlack);
  return Reprojection(vec2(pixel) + motion.pixels, depth > 0.0 ? 1.0 / depth : 0.0, gradient, u_depth_tolerance + slack);
}

// The relative depth test (Scherzer 2010, equation 4.8), against the depth that the surface's plane has
// at the tap. So it holds at grazing angles, where depth changes much from one pixel to the next.
bool read_tap(Reprojection from, vec2 tap, out vec4 texel) {
  vec2 inside = clamp(tap, vec2(0.0), vec2(max(u_history_size - 1, 0)));
  texel = texelFetch(u_history, ivec2(inside), 0);
  float ratio = abs(texel.x) * from.inverse_depth * (1.0 + dot(from.gradient, tap - from.pixel));
  return abs(ratio - 1.0) <= from.tolerance && texel.x != 0.0 && tap == inside && u_history_size.x > 0;
}

vec2 catmull_rom_weight(vec2 distance) {
  vec2 d = abs(distance);
  return mix((1.5 * d - 2.5) * d * d + 1.0, ((2.5 - 0.5 * d) * d - 4.0) * d + 2.0, greaterThan(d, vec2(1.0)));
}

// Catmull-Rom over 4x4 taps, given the inner four. It is held to their range, so it cannot ring; and
// where they agree the outer twelve need not be read. One that fails the depth test counts as `fallback`.
float catmull_rom(Reprojection from, vec4 inner, float fallback, bool wanted) {
  float low = min(min(inner.x, inner.y), min(inner.z, inner.w));
  float high = max(max(inner.x, inner.y), max(inner.z, inner.w));
  vec2 base = floor(from.pixel);
  vec2 w0 = catmull_rom_weight(base - from.pixel);
  vec2 w1 = catmull_rom_weight(base + 1.0 - from.pixel);
  float sum = dot(inner - fallback, vec4(w0.x * w0.y, w1.x * w0.y, w0.x * w1.y, w1.x * w1.y));

  // Four turns of a row of three taps walk the ring around the inner four.
  const float kFlat = 1.0 / 256.0;
  int count = wanted && high - low > kFlat ? 12 : 0;
  vec2 offset = vec2(-1.5);
  vec2 heading = vec2(1.0, 0.0);
  for (int i = 0; i < count; ++i) {
    vec2 tap = base + 0.5 + offset;
    vec2 weight = catmull_rom_weight(tap - from.pixel);
    vec4 texel;
    if (read_tap(from, tap, texel)) sum += weight.x * weight.y * (texel.y - fallback);
    offset += heading;
    if (dot(offset, heading) > 1.0) heading = vec2(-heading.y, heading.x);
  }
  return count > 0 ? clamp(fallback + sum, low, high) : fallback;
}

Past fetch_history(ivec2 pixel, Surface surface, Motion motion) {
  Reprojection from = reproject(pixel, surface, motion);
  vec4 texel;
#ifdef HISTORY_NEAREST
  bool valid = read_tap(from, floor(from.pixel + 0.5), texel);
  return Past(valid ? 1.0 : 0.0, valid ? texel.yzw : vec3(0.0), valid && texel.x < 0.0);
#else
  Past past = Past(0.0, vec3(0.0), false);
  vec2 base = floor(from.pixel);
  vec4 inner;
  bool all_valid = true;
  for (int i = 0; i < 4; ++i) {
    vec2 tap = base + vec2(i & 1, i >> 1);
    vec2 nearness = 1.0 - abs(tap - from.pixel);
    bool valid = read_tap(from, tap, texel);
    float weight = valid ? nearness.x * nearness.y : 0.0;
    past.coverage += weight;
    past.values += weight * texel.yzw;
    past.flagged = past.flagged || (weight > 0.0 && texel.x < 0.0);
    inner[i] = texel.y;
    all_valid = all_valid && valid;
  }
  past.values /= max(past.coverage, 1e-20);
#ifdef HISTORY_CATMULL_ROM
  past.values.x = catmull_rom(from, inner, past.values.x, all_valid);
#endif
  return past;
#endif
}

#endif
