// Reading and writing a History: pass.read(history), and draw into history.current().
#ifndef HISTORY_GLSL
#define HISTORY_GLSL

#include "common/gbuffer.glsl"

uniform usampler2D u_history;  // Beyond its edges it reads as kNoHistory.
uniform sampler2D u_history_extra;
uniform float u_depth_tolerance;
uniform bool u_has_past;

// From the top: 14 bits of log2(depth), which wrap around; the flag; 17 bits of value, from 1 up.
const int kDepthShift = 18;
const uint kFlagBit = 1u << 17;
const uint kValueMask = kFlagBit - 1u;
const float kValueSteps = float(kValueMask - 1u);
const float kCodesPerOctave = 1024.0;
const float kCodesPerRelativeDepth = kCodesPerOctave * 1.442695;  // Over ln 2.

const uint kNoHistory = 0u;

int depth_code(float depth) { return int(floor(log2(max(depth, 1e-30)) * kCodesPerOctave)); }

uint history_texel(Surface surface, float value, bool flag) {
  return uint(depth_code(surface.view_position.z)) << kDepthShift | (flag ? kFlagBit : 0u) |
         uint(int(clamp(value, 0.0, 1.0) * kValueSteps + 1.5));
}

// Rounding the scale up, and clamping, makes 1 come back as exactly 1.
float history_value(uint texel) { return min(float(int(texel & kValueMask) - 1) * (1.0000002 / kValueSteps), 1.0); }

// What the previous frame stored for a surface point.
struct Past {
  float coverage;  // The weight of the taps that belong to the surface: 0 if it has just come into view.
  float value;     // Filtered over those taps.
  bool flagged;    // Whether any of them had the flag.
  vec2 best_tap;   // The nearest of them, in pixels.
};

// The surface as the previous frame saw it. Depths are in codes.
struct Reprojection {
  vec2 pixel;  // Whole numbers are pixel centres.
  uint depth;  // Shifted into its place in a texel.
  vec2 gradient;
  float tolerance;
};

Reprojection reproject(ivec2 pixel, Surface surface, Motion motion) {
  // The gradient is this frame's, and of first order, so steep surfaces get some more room.
  const float kGradientSlack = 0.25;
  const float kMostSlack = 0.02;
  vec2 gradient = surface.view_normal.xy * u_pixel_to_ray.xy / max(-dot(surface.view_normal, view_ray(pixel)), 1e-4);
  float slack = min(kGradientSlack * (abs(gradient.x) + abs(gradient.y)), kMostSlack);
  return Reprojection(vec2(pixel) + motion.pixels,
                      uint(depth_code(surface.view_position.z * (1.0 + motion.depth_change))) << kDepthShift,
                      gradient * kCodesPerRelativeDepth, 1.0 + (u_depth_tolerance + slack) * kCodesPerRelativeDepth);
}

// The relative depth test (Scherzer 2010, equation 4.8), against the depth that the surface's plane has
// at the tap. So it holds at grazing angles, where depth changes much from one pixel to the next.
bool belongs_to_surface(uint texel, Reprojection from, vec2 tap) {
  float deeper = float(int(texel - from.depth) >> kDepthShift);
  return texel != kNoHistory && abs(deeper - dot(from.gradient, tap - from.pixel)) <= from.tolerance;
}

uint history_at(vec2 tap) { return textureLod(u_history, (tap + 0.5) * u_pixel_to_uv, 0.0).x; }

vec4 history_extra(Past past) { return textureLod(u_history_extra, (past.best_tap + 0.5) * u_pixel_to_uv, 0.0); }

vec2 catmull_rom_weight(vec2 distance) {
  vec2 d = abs(distance);
  return mix((1.5 * d - 2.5) * d * d + 1.0, ((2.5 - 0.5 * d) * d - 4.0) * d + 2.0, greaterThan(d, vec2(1.0)));
}

// Catmull-Rom over 4x4 taps, given the inner four. It is held to their range, so it cannot ring; and
// where they agree the outer twelve need not be read. One that fails the depth test counts as `bilinear`.
float catmull_rom(Reprojection from, vec4 inner, float bilinear, bool wanted) {
  float low = min(min(inner.x, inner.y), min(inner.z, inner.w));
  float high = max(max(inner.x, inner.y), max(inner.z, inner.w));
  vec2 base = floor(from.pixel);
  vec2 t = from.pixel - base;
  vec2 w0 = (1.5 * t - 2.5) * t * t + 1.0;
  vec2 w1 = ((2.0 - 1.5 * t) * t + 0.5) * t;
  float sum = dot(inner - bilinear, vec4(w0.x * w0.y, w1.x * w0.y, w0.x * w1.y, w1.x * w1.y));

  // Four turns of a row of three taps walk the ring around the inner four.
  const float kFlat = 1.0 / 64.0;
  int count = wanted && high - low > kFlat ? 12 : 0;
  vec2 offset = vec2(-1.5);
  vec2 heading = vec2(1.0, 0.0);
  for (int i = 0; i < count; ++i) {
    vec2 tap = base + 0.5 + offset;
    vec2 weight = catmull_rom_weight(tap - from.pixel);
    uint texel = history_at(tap);
    if (belongs_to_surface(texel, from, tap)) sum += weight.x * weight.y * (history_value(texel) - bilinear);
    offset += heading;
    if (dot(offset, heading) > 1.0) heading = vec2(-heading.y, heading.x);
  }
  return count > 0 ? clamp(bilinear + sum, low, high) : bilinear;
}

Past fetch_history(Reprojection from) {
#ifdef HISTORY_NEAREST
  vec2 tap = floor(from.pixel + 0.5);
  uint texel = history_at(tap);
  bool valid = belongs_to_surface(texel, from, tap);
  return Past(valid ? 1.0 : 0.0, valid ? history_value(texel) : 0.0, valid && (texel & kFlagBit) != 0u, tap);
#else
  vec2 base = floor(from.pixel);
  uvec4 texels = textureGather(u_history, (base + 1.0) * u_pixel_to_uv).wzxy;
  Past past = Past(0.0, 0.0, false, base);
  vec4 inner;
  float best_weight = 0.0;
  float deficit = 0.0;  // Summing 1 - value too keeps a lit area at exactly 1.
  for (int i = 0; i < 4; ++i) {
    vec2 tap = base + vec2(i & 1, i >> 1);
    vec2 nearness = 1.0 - abs(tap - from.pixel);
    float weight = belongs_to_surface(texels[i], from, tap) ? nearness.x * nearness.y : 0.0;
    inner[i] = history_value(texels[i]);
    past.coverage += weight;
    past.value += weight * inner[i];
    deficit += weight * (1.0 - inner[i]);
    past.flagged = past.flagged || (weight > 0.0 && (texels[i] & kFlagBit) != 0u);
    if (weight > best_weight) past.best_tap = tap;
    best_weight = max(best_weight, weight);
  }
  past.value = deficit > 0.0 ? past.value / past.coverage : 1.0;
#ifdef HISTORY_CATMULL_ROM
  past.value = catmull_rom(from, inner, past.value, past.coverage > 0.9999);
#endif
  return past;
#endif
}

Past fetch_history(ivec2 pixel, Surface surface, Motion motion) {
  return fetch_history(reproject(pixel, surface, motion));
}

#endif
