#include "viewer/navigation.h"

#include <algorithm>
#include <glm/gtc/quaternion.hpp>

namespace shadowlab {

Aim orbit(const Aim& aim, dvec2 angles) {
  constexpr double kSteepest = 0.495 * kPi;
  const dvec3 up = glm::normalize(aim.up);
  const dmat3 axes = aim.axes();
  const double elevation = std::asin(std::clamp(-glm::dot(axes[2], up), -1.0, 1.0));
  const double rise = std::clamp(elevation + angles.y, -kSteepest, kSteepest) - elevation;
  const glm::dquat turn = glm::angleAxis(angles.x, up) * glm::angleAxis(-rise, axes[0]);
  return {aim.target + turn * (aim.position - aim.target), aim.target, aim.up};
}

Aim look_around(const Aim& aim, dvec2 angles) {
  return {aim.position, aim.position + aim.target - orbit(aim, angles).position, aim.up};
}

Aim fly(const Aim& aim, const dvec3& step) {
  const dvec3 shift = aim.axes() * step * aim.distance();
  return {aim.position + shift, aim.target + shift, aim.up};
}

Aim dolly(const Aim& aim, double share) {
  const Aim moved{glm::mix(aim.target, aim.position, share), aim.target, aim.up};
  return moved.distance() > 1e-9 * glm::length(aim.target) && moved.distance() < 1e12 ? moved : aim;
}

}  // namespace shadowlab
