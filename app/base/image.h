// Pixels in memory. Row 0 is the bottom row, as in OpenGL.
#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

#include "base/math.h"

namespace shadowlab {

template <class Pixel>
struct Image {
  ivec2 size{0};
  std::vector<Pixel> pixels;

  Image() = default;
  explicit Image(ivec2 extent, Pixel fill = Pixel{})
      : size(extent), pixels(static_cast<std::size_t>(extent.x) * extent.y, fill) {}

  Pixel& at(int x, int y) { return pixels[static_cast<std::size_t>(y) * size.x + x]; }
  const Pixel& at(int x, int y) const { return pixels[static_cast<std::size_t>(y) * size.x + x]; }
  bool contains(ivec2 p) const { return p.x >= 0 && p.y >= 0 && p.x < size.x && p.y < size.y; }
  bool operator==(const Image&) const = default;
};

using ColorImage = Image<u8vec4>;  // sRGB, with linear alpha.

// A new image of `function(pixel)` for each pixel.
template <class Pixel, class Function>
auto map_pixels(const Image<Pixel>& image, Function function) {
  Image<decltype(function(Pixel{}))> out(image.size);
  for (std::size_t i = 0; i < image.pixels.size(); ++i) out.pixels[i] = function(image.pixels[i]);
  return out;
}

inline float srgb_to_linear(float value) {
  return value <= 0.04045F ? value / 12.92F : std::pow((value + 0.055F) / 1.055F, 2.4F);
}

inline float linear_to_srgb(float value) {
  return value <= 0.0031308F ? value * 12.92F : 1.055F * std::pow(value, 1 / 2.4F) - 0.055F;
}

inline vec3 srgb_to_linear(const vec3& color) {
  return {srgb_to_linear(color.r), srgb_to_linear(color.g), srgb_to_linear(color.b)};
}

inline u8vec4 to_bytes(const vec4& color) {
  return {glm::clamp(color, 0.0F, 1.0F) * 255.0F + 0.5F};
}

}  // namespace shadowlab
