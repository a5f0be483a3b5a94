// LDR-FLIP: Andersson et al., "FLIP: A Difference Evaluator for Alternating Images", 2020.
#pragma once

#include "base/image.h"

namespace shadowlab {

// A 0.7 m wide monitor of 3840 pixels, seen from 0.7 m: the paper's default.
constexpr double kFlipPixelsPerDegree = 67.02;

// The error in [0, 1] at each pixel of two sRGB images of one size.
Image<float> flip_map(const Image<vec3>& reference, const Image<vec3>& test);
Image<float> flip_map(const ColorImage& reference, const ColorImage& test);

}  // namespace shadowlab
