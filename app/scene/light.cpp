#include "scene/light.h"

#include <cmath>

#include "base/sampling.h"

namespace shadowlab {
namespace {

// As in glsl/common/horizon.glsl.
double mean_cosine_above(double cosine, double reach) {
  if (std::abs(cosine) >= reach) return std::max(cosine, 0.0);
  const double x = cosine / reach;
  return reach * (1 + x) * (7 + x * (2 - x)) / (4 * (4 + x * (1 - x)));
}

}  // namespace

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
  return unshadowed_light(world_point, world_normal) > 0;
}

double Light::unshadowed_light(const dvec3& world_point, const dvec3& world_normal) const {
  const dmat3 frame = axes();
  const bool is_far = type == LightType::kDirectional;
  const double away = is_far ? 1 : glm::distance(position, world_point);
  if (away == 0) return 0;
  const dvec3 direction = is_far ? -frame[2] : (position - world_point) / away;
  const double cosine = glm::dot(direction, world_normal);
  const dvec2 tilt = glm::abs(dvec2(world_normal * frame)) * half_extent() / away;
  const double reach = type == LightType::kPoint
                           ? radius / away * glm::length(world_normal - cosine * direction)
                       : type == LightType::kRect ? tilt.x + tilt.y
                                                  : glm::length(tilt);
  const double half_angle = glm::radians(fov) / 2;
  const double cone = has_cone()
                          ? glm::smoothstep(std::cos(half_angle), std::cos(kFullyLitShare * half_angle),
                                            -glm::dot(direction, frame[2]))
                          : 1;
  const dvec3 kLuminance(0.2126, 0.7152, 0.0722);
  return glm::dot(kLuminance, color) * strength() / (away * away) * cone * mean_cosine_above(cosine, reach);
}

bool Light::same_shadows(const Light& other) const {
  // In radians, or as a share of the light's size. Keys that were once floats round by less.
  constexpr double kUnchanged = 1e-6;
  const dmat3 own = axes();
  const dmat3 others = other.axes();
  const auto same_axis = [&](int axis) { return glm::distance(own[axis], others[axis]) <= kUnchanged; };
  // Interpolating between equal keys rounds too.
  constexpr double kRounding = 1e-14;
  const bool same_place = glm::distance(position, other.position) <= kRounding * glm::length(position);
  return type == other.type &&
         glm::distance(half_extent(), other.half_extent()) <= kUnchanged * glm::length(half_extent()) &&
         (type == LightType::kDirectional || same_place) && (type == LightType::kPoint || same_axis(2)) &&
         (type != LightType::kRect || same_axis(0)) &&
         (!has_cone() || std::abs(fov - other.fov) <= kUnchanged);
}

double Light::strength() const {
  return type == LightType::kDirectional || distance() == 0 ? intensity : intensity * distance() * distance();
}

void Light::aim_as(const Light& other) {
  if (static_cast<const Aim&>(*this) != other) {
    const double own_strength = strength();
    static_cast<Aim&>(*this) = other;
    intensity = 1;
    intensity = own_strength / strength();
  }
  fov = other.fov;
  size = other.size;
  radius = other.radius;
  angle = other.angle;
}

}  // namespace shadowlab
