#include "scene/camera.h"

#include <algorithm>
#include <cmath>

namespace shadowlab {

dmat3 Aim::axes() const {
  constexpr double kParallel = 1e-6;  // The sine of an angle too small to take a direction from.
  // Keys can carry a position through its target for an instant.
  const dvec3 forward = distance() > 0 ? (target - position) / distance() : dvec3(0, 0, -1);
  dvec3 right = glm::cross(forward, up);
  if (glm::length(right) <= kParallel * glm::length(up)) {
    right = glm::cross(forward, std::abs(forward.z) < 0.5 ? dvec3(0, 0, 1) : dvec3(0, 1, 0));
  }
  right = glm::normalize(right);
  return {right, glm::cross(right, forward), forward};
}

dmat4 Aim::from_world() const {
  return dmat4(glm::transpose(axes())) * translation(-position);
}

dmat4 Aim::to_world() const {
  return translation(position) * dmat4(axes());
}

dvec2 Camera::half_extent(ivec2 image_size) const {
  return (is_orthographic() ? height / 2 : std::tan(glm::radians(fov_y) / 2)) * dvec2(image_size) /
         static_cast<double>(image_size.y);
}

double Camera::scale() const {
  constexpr double kMostNearPlanes = 1000;  // A target on the horizon says nothing.
  return is_orthographic() ? height
                           : std::min(distance() > 0 ? distance() : kInfinity, kMostNearPlanes * near);
}

void Camera::fit_depth_range(const Box& scene) {
  // Depth is stored reversed in floating point, so a very close near plane costs no precision.
  constexpr double kNearOverFar = 1e-4;
  constexpr double kNearOverTarget = 1e-2;
  constexpr double kFarMargin = 1.01;
  if (is_orthographic()) {
    constexpr double kRoom = 0.01;  // Heights.
    const Box seen = scene.empty() ? Box{dvec3(0), dvec3(0)} : transform_box(from_world(), scene);
    double entry = seen.min.z;
    // The box of a wide ground reaches far nearer than it does in view. The image's width is not known here,
    // so only sides that lie along that can tell. Overscan may double the height.
    const dmat3 frame = axes();
    for (int axis = 0; axis < 3 && !scene.empty(); ++axis) {
      if (std::abs(frame[0][axis]) > 1e-9 || frame[2][axis] == 0) continue;
      const double side = frame[2][axis] > 0 ? scene.min[axis] : scene.max[axis];
      entry = std::max(entry, (side - position[axis]) / frame[2][axis] -
                                  height * std::abs(frame[1][axis] / frame[2][axis]));
    }
    const double nearest = std::max(near, height * std::floor(std::min(entry, seen.max.z) / height - kRoom));
    const double slide = nearest - height;
    const dvec3 step = slide * axes()[2];
    position += step;
    target += step;
    near = height;
    far = std::max(far > 0 ? far - slide : (seen.max.z - slide) * kFarMargin, near * (1 + kRoom));
  }
  if (far == 0) {
    const double deepest = scene.empty() ? 0 : transform_box(from_world(), scene).max.z;
    far = std::max({deepest * kFarMargin, 2 * near, distance(), std::numeric_limits<float>::epsilon() * 1.0});
  }
  if (near == 0) near = std::min(far * kNearOverFar, (distance() > 0 ? distance() : far) * kNearOverTarget);
}

bool Camera::same_view(const Camera& other) const {
  return static_cast<const Aim&>(*this) == other && fov_y == other.fov_y && height == other.height;
}

bool Camera::cuts_from(const Camera& previous) const {
  constexpr double kTurnDegrees = 30;
  constexpr double kZoom = 1.5;
  if (glm::dot(axes()[2], previous.axes()[2]) < std::cos(glm::radians(kTurnDegrees))) return true;
  if (is_orthographic() || previous.is_orthographic()) {
    return glm::length(glm::cross(target - previous.target, axes()[2])) > height / 2 ||
           std::max(height, previous.height) > kZoom * std::min(height, previous.height);
  }
  return glm::distance(position, previous.position) > std::max(distance(), previous.distance()) / 2 ||
         std::max(fov_y, previous.fov_y) > kZoom * std::min(fov_y, previous.fov_y);
}

}  // namespace shadowlab
