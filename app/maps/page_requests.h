// Which pages of a virtual map the visible surfaces need. No GL.
#pragma once

#include <compare>
#include <cstdint>
#include <vector>

#include "maps/map_fit.h"

namespace shadowlab {

// As in glsl/common/map_pages.glsl.
constexpr int kPageEdge = 128;  // Texels.
constexpr int kPageReach = 32;  // A lookup reads the finest level on which it is within so many texels.

// A place on a layer's PageGrid. Coarser pages sort first.
struct Page {
  int fineness;  // Its texels' edge is 2 to the power of minus this.
  int layer;
  std::int64_t y;
  std::int64_t x;

  // In the grid's window coordinates.
  Rect area() const;
  auto operator<=>(const Page&) const = default;
};

// Level 0 is the window's own texture, and each further level has texels half as wide. Floats hold no finer
// ones.
int finest_level(int map_size);

// With every page come those above it, around it as far as lookups reach. They are sorted, and none repeats.
// `density` is in texels along the edge of a pixel.
std::vector<Page> request_pages(const FrameState& state, const Light& light, const FittedMap& fitted,
                                const MapRegion& region, int layer, int map_size, double density);

}  // namespace shadowlab
