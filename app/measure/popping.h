// How suddenly the image changes from one frame to the next, apart from motion.
#pragma once

#include "base/image.h"
#include "scene/surface_sample.h"

namespace shadowlab {

struct ShownFrame {
  ColorImage image;
  Image<SurfaceSample> surfaces;
};

// The largest change of any window's mean colour after reprojection, from 0 to 1 in its worst channel.
// Windows are squares of a thirty-second of the image's height, so the crawl of aliased edges cancels.
double popping(const ShownFrame& now, const ShownFrame& before);

}  // namespace shadowlab
