// The receivers that one layer of a map serves, in the light's space. No GL.
#pragma once

#include <vector>

#include "maps/map_fit.h"
#include "maps/seen_surfaces.h"

namespace shadowlab {

// Null if the frame's G-buffer has not been reduced, or showed nothing.
const SeenSurfaces* seen_in(const FrameState& state);

// What projects into a rectangle of window coordinates.
Planes window_planes(const Rect& window, const MapProjection& space);

// The corners of a solid around all that is in view, in the light's cone, and on the positive side of
// `planes`.
std::vector<dvec3> receiver_corners(const FrameState& state, const Light& light, Fit fit,
                                    const MapRegion& region, Planes planes = {});

// Boxes are of window coordinates and depths.
struct Receivers {
  struct Reach {
    Box bounds;
    const Patch* patch;  // Null where the fit has no patches to go by.
  };
  static constexpr std::size_t kGroup = 16;

  Receivers(const FrameState& state, const Light& light, const MapProjection& space, Fit fit,
            const MapRegion& region);

  Box bounds;
  std::vector<Reach> reaches;
  std::vector<Box> groups;  // Around each kGroup of them.
};

}  // namespace shadowlab
