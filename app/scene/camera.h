// The camera at one moment.
#pragma once

#include "base/math.h"

namespace shadowlab {

// A position and the way that something there looks.
struct Aim {
  dvec3 position{0};
  dvec3 target{0, 0, -1};
  dvec3 up{0, 1, 0};

  double distance() const { return glm::distance(position, target); }
  // Columns: right (forward x up), up and forward. If `up` lies along forward, another is picked.
  dmat3 axes() const;
  // To the space in which x is right, y is up and z is the depth ahead of `position`.
  dmat4 from_world() const;
  dmat4 to_world() const;
  bool operator==(const Aim&) const = default;
};

// View space is that of Aim: x right, y up, z the distance ahead.
struct Camera : Aim {
  double fov_y = 45;  // Degrees.
  double near = 0;    // 0 until fitted to the scene.
  double far = 0;

  // Half the width and height of the image, one unit ahead.
  dvec2 half_extent(ivec2 image_size) const;
  // Fills in whichever of near and far is 0.
  void fit_depth_range(const Box& scene);
  // Whether the two give the same picture of what both see.
  bool same_view(const Camera& other) const;
  // Whether getting here from `previous` in one frame is a cut rather than a movement.
  bool cuts_from(const Camera& previous) const;
};

}  // namespace shadowlab
