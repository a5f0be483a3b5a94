#include "measure/pixel_ages.h"

#include <utility>

#include "measure/metrics.h"

namespace shadowlab {

PixelAges::Spread PixelAges::advance(const Image<SurfaceSample>& surfaces, const Image<float>& reuse) {
  const Image<int> before = std::exchange(ages_, Image<int>(surfaces.size, 0));
  Mean mean;
  Mean young;
  for (int y = 0; y < surfaces.size.y; ++y) {
    for (int x = 0; x < surfaces.size.x; ++x) {
      if (!surfaces.at(x, y).exists() || reuse.at(x, y) < 0) continue;
      if (reuse.at(x, y) > 0 && !before.pixels.empty()) {
        const ivec2 from =
            glm::clamp(ivec2(glm::round(vec2(x, y) + surfaces.at(x, y).motion)), ivec2(0), surfaces.size - 1);
        ages_.at(x, y) = before.at(from.x, from.y) + 1;
      }
      mean.add(ages_.at(x, y));
      young.add(ages_.at(x, y) < kYoung ? 1 : 0);
    }
  }
  return {mean.value(), young.value()};
}

}  // namespace shadowlab
