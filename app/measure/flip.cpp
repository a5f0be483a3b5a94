#include "measure/flip.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "base/parallel.h"

namespace shadowlab {
namespace {

using Plane = Image<float>;
using Weights = std::vector<float>;

// Linear sRGB to XYZ relative to the D65 white, so that white is (1, 1, 1).
const mat3 kRgbToXyz = mat3(scaling(1.0 / dvec3(0.950428545, 1, 1.088900371))) *
                       mat3(0.41238656F, 0.21263682F, 0.01933062F, 0.35759149F, 0.71518298F, 0.11919716F,
                            0.18045049F, 0.07218020F, 0.95037259F);
const mat3 kXyzToRgb = glm::inverse(kRgbToXyz);

template <class Function>
Weights tabulate(int radius, Function function) {
  Weights weights;
  for (int x = -radius; x <= radius; ++x) weights.push_back(static_cast<float>(function(x)));
  return weights;
}

float sum_of(const Weights& weights) {
  return std::accumulate(weights.begin(), weights.end(), 0.0F);
}

// Positive weights then sum to 1, and negative ones to -1.
Weights balanced(Weights weights) {
  float positive = 0;
  float negative = 0;
  for (const float weight : weights) (weight > 0 ? positive : negative) += std::abs(weight);
  for (float& weight : weights) weight /= weight > 0 ? positive : std::max(negative, 1e-30F);
  return weights;
}

// A separable convolution, with the borders replicated.
Plane convolve(const Plane& plane, const Weights& along_x, const Weights& along_y) {
  const ivec2 size = plane.size;
  const auto radius = static_cast<int>(along_x.size() / 2);
  Plane out(size);
  std::vector<float> row(size.x + 2 * radius);
  const auto add_scaled = [&](float* to, const float* from, float weight) {
    for (int x = 0; x < size.x; ++x) to[x] += weight * from[x];
  };
  for (int y = 0; y < size.y; ++y) {
    std::ranges::fill(row, 0.0F);
    for (int i = -radius; i <= radius; ++i) {
      add_scaled(&row[radius], &plane.at(0, std::clamp(y + i, 0, size.y - 1)), along_y[i + radius]);
    }
    std::fill_n(row.begin(), radius, row[radius]);
    std::fill_n(row.rbegin(), radius, row[radius + size.x - 1]);
    for (std::size_t i = 0; i < along_x.size(); ++i) add_scaled(&out.at(0, y), &row[i], along_x[i]);
  }
  return out;
}

// One term a sqrt(pi / b) exp(-pi² d² / b) of a contrast sensitivity filter, with d in degrees.
struct Gaussian {
  double a;
  double b;
};

Plane filter_by_sensitivity(const Plane& plane, const std::vector<Gaussian>& terms) {
  constexpr double kWidestB = 0.04;
  const auto radius =
      static_cast<int>(std::ceil(3 * std::sqrt(kWidestB / (2 * kPi * kPi)) * kFlipPixelsPerDegree));
  Plane out(plane.size);
  float total = 0;
  for (const Gaussian& term : terms) {
    const Weights weights = tabulate(
        radius, [&](int x) { return std::exp(-std::pow(kPi * x / kFlipPixelsPerDegree, 2) / term.b); });
    const auto scale = static_cast<float>(term.a * std::sqrt(kPi / term.b));
    total += scale * sum_of(weights) * sum_of(weights);
    const Plane filtered = convolve(plane, weights, weights);
    for (std::size_t i = 0; i < out.pixels.size(); ++i) out.pixels[i] += scale * filtered.pixels[i];
  }
  for (float& value : out.pixels) value /= total;
  return out;
}

// L*a*b*, with a and b scaled for the Hunt effect.
vec3 hunt_lab(const vec3& linear_rgb) {
  constexpr float kKnee = 6.0F / 29;
  vec3 f = kRgbToXyz * linear_rgb;
  for (int i = 0; i < 3; ++i) {
    f[i] = f[i] > kKnee * kKnee * kKnee ? std::cbrt(f[i]) : f[i] / (3 * kKnee * kKnee) + 4.0F / 29;
  }
  const float lightness = 116 * f.y - 16;
  return {lightness, 0.01F * lightness * vec2(500 * (f.x - f.y), 200 * (f.y - f.z))};
}

float compressed_distance(const vec3& lab_a, const vec3& lab_b) {
  const vec3 d = lab_a - lab_b;
  return std::pow(std::abs(d.x) + std::sqrt(d.y * d.y + d.z * d.z), 0.7F);
}

float color_error(const vec3& lab_a, const vec3& lab_b) {
  static const float kLargest = compressed_distance(hunt_lab({0, 1, 0}), hunt_lab({0, 0, 1}));
  constexpr float kKneeIn = 0.4F;
  constexpr float kKneeOut = 0.95F;
  const float e = compressed_distance(lab_a, lab_b) / kLargest;
  return e < kKneeIn ? kKneeOut * e / kKneeIn : kKneeOut + (1 - kKneeOut) * (e - kKneeIn) / (1 - kKneeIn);
}

// What the eye takes from one image.
struct Percept {
  Image<vec3> lab;
  Plane edges;
  Plane points;
};

Percept perceive(const Image<vec3>& linear_rgb) {
  // YCxCz, less the constant scales and offset that filtering leaves as they are.
  const Image<vec3> xyz = map_pixels(linear_rgb, [](const vec3& rgb) { return kRgbToXyz * rgb; });
  const Plane luminance = map_pixels(xyz, [](const vec3& c) { return c.y; });
  const Plane y = filter_by_sensitivity(luminance, {{1, 0.0047}});
  const Plane cx =
      filter_by_sensitivity(map_pixels(xyz, [](const vec3& c) { return c.x - c.y; }), {{1, 0.0053}});
  const Plane cz = filter_by_sensitivity(map_pixels(xyz, [](const vec3& c) { return c.y - c.z; }),
                                         {{34.1, 0.04}, {13.5, 0.025}});
  Percept percept{Image<vec3>(xyz.size)};
  for (std::size_t i = 0; i < xyz.pixels.size(); ++i) {
    const vec3 filtered = y.pixels[i] + vec3(cx.pixels[i], 0, -cz.pixels[i]);
    percept.lab.pixels[i] = hunt_lab(glm::clamp(kXyzToRgb * filtered, 0.0F, 1.0F));
  }

  constexpr double kSigma = 0.5 * 0.082 * kFlipPixelsPerDegree;
  const auto radius = static_cast<int>(std::ceil(3 * kSigma));
  const auto gaussian = [&](int x) { return std::exp(-x * x / (2 * kSigma * kSigma)); };
  const Weights smooth = balanced(tabulate(radius, gaussian));
  const auto magnitude = [&](const Weights& derivative) {
    Plane out = convolve(luminance, derivative, smooth);
    const Plane along_y = convolve(luminance, smooth, derivative);
    for (std::size_t i = 0; i < out.pixels.size(); ++i)
      out.pixels[i] = glm::length(vec2(out.pixels[i], along_y.pixels[i]));
    return out;
  };
  percept.edges = magnitude(balanced(tabulate(radius, [&](int x) { return -x * gaussian(x); })));
  percept.points = magnitude(
      balanced(tabulate(radius, [&](int x) { return (x * x / (kSigma * kSigma) - 1) * gaussian(x); })));
  return percept;
}

template <class Pixel, class ToLinear>
Plane flip(const Image<Pixel>& reference, const Image<Pixel>& test, ToLinear to_linear) {
  std::array<Percept, 2> seen;
  parallel_for(2, [&](int i) { seen[i] = perceive(map_pixels(i == 0 ? reference : test, to_linear)); });
  const auto& [a, b] = seen;
  Plane error(reference.size);
  for (std::size_t i = 0; i < error.pixels.size(); ++i) {
    const float change = std::max(std::abs(a.edges.pixels[i] - b.edges.pixels[i]),
                                  std::abs(a.points.pixels[i] - b.points.pixels[i]));
    const float feature_error = std::sqrt(change / std::numbers::sqrt2_v<float>);
    error.pixels[i] = std::pow(color_error(a.lab.pixels[i], b.lab.pixels[i]), 1 - feature_error);
  }
  return error;
}

}  // namespace

Image<float> flip_map(const Image<vec3>& reference, const Image<vec3>& test) {
  return flip(reference, test, [](const vec3& srgb) { return srgb_to_linear(glm::clamp(srgb, 0.0F, 1.0F)); });
}

Image<float> flip_map(const ColorImage& reference, const ColorImage& test) {
  std::array<float, 256> linear{};
  for (std::size_t code = 0; code < linear.size(); ++code)
    linear[code] = srgb_to_linear(static_cast<float>(code) / 255);
  return flip(reference, test, [&](const u8vec4& c) { return vec3(linear[c.r], linear[c.g], linear[c.b]); });
}

}  // namespace shadowlab
