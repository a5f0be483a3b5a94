#include "scene/light.h"

#include <cmath>

#include "base/sampling.h"

namespace shadowlab {

const std::vector<std::string>& light_type_names() {
  static const std::vector<std::string> kNames{"spot", "rect", "disk", "directional", "point"};
  return kNames;
}

const std::string& name_of(LightType type) {
  return light_type_names()[static_cast<std::size_t>(type)];
}

dvec2 Light::half_extent() const {
  switch (type) {
    case LightType::kRect:
      return size / 2.0;
    case LightType::kDisk:
    case LightType::kPoint:
      return dvec2(radius);
    case LightType::kDirectional:
      return dvec2(std::tan(glm::radians(angle) / 2));
    case LightType::kSpot:
      break;
  }
  return dvec2(0);
}

dvec2 Light::sample(const dvec2& unit) const {
  return half_extent() * (type == LightType::kRect ? 2.0 * unit - 1.0 : square_to_disk(unit));
}

bool Light::reaches(const dvec3& world_point, const dvec3& world_normal) const {
  const dvec3 forward = target - position;
  const dvec3 outward = type == LightType::kDirectional ? forward : world_point - position;
  if (glm::dot(outward, world_normal) >= 0) return false;
  return !has_cone() || glm::dot(outward, forward) >=
                            std::cos(glm::radians(fov) / 2) * glm::length(outward) * glm::length(forward);
}

bool Light::same_shadows(const Light& other) const {
  return type == other.type && static_cast<const Aim&>(*this) == other && fov == other.fov &&
         half_extent() == other.half_extent();
}

}  // namespace shadowlab
