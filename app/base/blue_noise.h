// A tiling pattern in which the cells below any threshold are evenly spread.
#pragma once

#include <cstdint>

#include "base/image.h"

namespace shadowlab {

constexpr int kBlueNoiseEdge = 64;

// Each of the values (i + 0.5) / cells, once (Ulichney, "The Void-and-Cluster Method for Dither Array
// Generation", 1993). It takes some tens of milliseconds.
Image<float> blue_noise(std::uint32_t seed);

}  // namespace shadowlab
