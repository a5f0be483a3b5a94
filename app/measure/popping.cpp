#include "measure/popping.h"

#include <algorithm>
#include <cmath>

#include "base/parallel.h"

namespace shadowlab {
namespace {

bool is_inside(const ColorImage& image, vec2 pixel) {
  return glm::all(glm::greaterThanEqual(pixel, vec2(0))) &&
         glm::all(glm::lessThanEqual(pixel, vec2(image.size - 1)));
}

vec3 bilinear(const ColorImage& image, vec2 pixel) {
  const ivec2 low(pixel);
  const ivec2 high = glm::min(low + 1, image.size - 1);
  const vec2 t = pixel - vec2(low);
  const auto row = [&](int y) { return glm::mix(vec3(image.at(low.x, y)), vec3(image.at(high.x, y)), t.x); };
  return glm::mix(row(low.y), row(high.y), t.y);
}

// What something moved aside to reveal has not popped. Stepping back along that thing's motion lands
// beside its edge; if it vanished instead, both steps land on it.
vec3 change_at(const ShownFrame& now, const ShownFrame& before, int x, int y) {
  constexpr float kApart = 1.01F;  // The ratio of depths from which two surfaces are not one.
  const auto surface_before = [&](vec2 pixel) {
    return before.surfaces.at(static_cast<int>(std::lround(pixel.x)), static_cast<int>(std::lround(pixel.y)));
  };
  const SurfaceSample& surface = now.surfaces.at(x, y);
  const vec3 color(now.image.at(x, y));
  const vec2 own = vec2(x, y) + surface.motion;
  if (!is_inside(before.image, own)) return vec3(0);
  const SurfaceSample cover = surface_before(own);
  const vec2 aside = vec2(x, y) + cover.motion;
  if (!is_inside(before.image, aside)) return vec3(0);
  const auto is_behind_cover = [&](bool exists, float depth) {
    return !exists || depth > kApart * cover.view_position.z;
  };
  const SurfaceSample beside = surface_before(aside);
  if (cover.exists() && is_behind_cover(surface.exists(), surface.previous_depth) &&
      is_behind_cover(beside.exists(), beside.view_position.z)) {
    return vec3(0);
  }
  const vec3 change = color - bilinear(before.image, own);
  const vec3 other = color - bilinear(before.image, aside);
  return glm::length(other) < glm::length(change) ? other : change;
}

}  // namespace

double popping(const ShownFrame& now, const ShownFrame& before) {
  // A window is 2x2 cells, so that windows overlap by half.
  constexpr int kCellsPerHeight = 64;
  const ivec2 size = now.image.size;
  const int cell = std::max((size.y + kCellsPerHeight / 2) / kCellsPerHeight, 1);
  Image<vec3> sums((size + cell - 1) / cell + 1, vec3(0));
  parallel_for(sums.size.y - 1, [&](int row) {
    for (int y = row * cell; y < std::min((row + 1) * cell, size.y); ++y) {
      for (int x = 0; x < size.x; ++x) sums.at(x / cell, row) += change_at(now, before, x, y);
    }
  });
  float largest = 0;
  for (int y = 1; y < sums.size.y; ++y) {
    for (int x = 1; x < sums.size.x; ++x) {
      const vec3 sum =
          glm::abs(sums.at(x - 1, y - 1) + sums.at(x, y - 1) + sums.at(x - 1, y) + sums.at(x, y));
      largest = std::max({largest, sum.r, sum.g, sum.b});
    }
  }
  return largest / (255.0 * 4 * cell * cell);
}

}  // namespace shadowlab
