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
  double height = 0;  // Of what an orthographic camera sees; 0 for a perspective one.

  bool is_orthographic() const { return height > 0; }
  // Half the width and height of the image, one unit ahead.
  dvec2 half_extent(ivec2 image_size) const;
  // About the distance of the things that it looks at: the length that precision is judged by.
  double scale() const;
  // How much larger the image is at this depth than one unit ahead.
  double spread(double depth) const { return is_orthographic() ? 1 : depth; }
  // In view space: the point at this depth that is seen where `across` is, one unit ahead.
  dvec3 point_at(const dvec2& across, double depth) const { return {across * spread(depth), depth}; }
  // The direction in which the camera lies from a point of the world.
  dvec3 toward_eye(const dvec3& point) const {
    return is_orthographic() ? -axes()[2] : glm::normalize(position - point);
  }
  // Fills in whichever of near and far is 0. An orthographic camera is also slid along its axis, which
  // changes no picture, so that the nearest surface is a few heights away: tolerances are shares of the
  // depth.
  void fit_depth_range(const Box& scene);
  // Whether the two give the same picture of what both see.
  bool same_view(const Camera& other) const;
  // Whether getting here from `previous` in one frame is a cut rather than a movement.
  bool cuts_from(const Camera& previous) const;
};

}  // namespace shadowlab
