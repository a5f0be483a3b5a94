// A map looks from one point of the light. A bar just before that point hides everything from the map, though
// it hides little of the light. An engine's user would move the map's near plane past it; this does so. No
// GL.
#pragma once

#include "maps/map_regions.h"

namespace shadowlab {

class NearPlane {
 public:
  // `most` is MapParams::near.
  explicit NearPlane(double most) : most_(most) {}

  // Its distance from the light, along the axis of each layer. It passes casters only where rays show that
  // the map is far better without them, so a lampshade or a shutter stays.
  double distance(const FrameState& state, const MapLayout& layout);

 private:
  // All that the distance depends on.
  struct Surroundings {
    Light light;
    std::vector<Part> parts;
  };

  double most_;
  std::optional<Surroundings> last_;
  double distance_ = 0;
};

}  // namespace shadowlab
