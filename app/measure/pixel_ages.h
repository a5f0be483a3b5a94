// For how many frames each pixel's shadow has drawn on history without a break.
#pragma once

#include <optional>

#include "base/image.h"
#include "scene/surface_sample.h"

namespace shadowlab {

class PixelAges {
 public:
  static constexpr int kYoung = 16;  // Frames.

  struct Spread {
    std::optional<double> mean;
    std::optional<double> young;  // The share under kYoung.
  };

  // `reuse` is above 0 where a pixel drew on history, and below 0 where it does not count.
  Spread advance(const Image<SurfaceSample>& surfaces, const Image<float>& reuse);

 private:
  Image<int> ages_;
};

}  // namespace shadowlab
