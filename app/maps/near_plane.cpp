#include "maps/near_plane.h"

#include <algorithm>

#include "base/sampling.h"
#include "maps/ray_caster.h"
#include "maps/seen_surfaces.h"

namespace shadowlab {
namespace {

constexpr std::array kShares{0.0, 0.125, 0.25, 0.5, 1.0};  // Of the farthest distance: those that are tried.
constexpr int kDirections = 256;
constexpr int kLightPoints = 8;
constexpr double kWidestSight = 2;  // Of the directions, off a layer's axis.
// Leaving casters out must at least halve the squared error, which a filter would have made less anyway.
constexpr double kLeastGain = 0.5;

// From the light's centre through the near planes, which it reaches at 1.
struct Sight {
  dvec3 direction;
  std::size_t blocked = 0;  // How many of the distances have a caster beyond them, within the farthest.
};

std::vector<Sight> sights_of(const MapLayout& layout, const RayCaster& rays, double farthest) {
  const int count = layout.is_cube() ? layout.layers() : 1;
  std::vector<Sight> sights;
  for (int i = 0; i < kDirections; ++i) {
    const Light face = layout.light_of(i % count);
    const dvec2 unit = lattice_point(i, kDirections);
    const dvec2 across = layout.is_cube() ? 2.0 * unit - 1.0
                                          : square_to_disk(unit) *
                                                std::min(std::tan(glm::radians(face.fov) / 2), kWidestSight);
    Sight sight{face.axes() * dvec3(across, 1) * farthest};
    if (layout.light().has_cone() && glm::dot(sight.direction, layout.light().axes()[2]) <= 0) continue;
    for (; sight.blocked + 1 < kShares.size(); ++sight.blocked) {
      const double start = std::max(kShares[sight.blocked], 1e-3);  // The light's own backing is no caster.
      if (!rays.first_caster(face.position + start * sight.direction, sight.direction, 1 - start)) break;
    }
    sights.push_back(sight);
  }
  return sights;
}

// The share of the light that what is near it hides from the surface at the end of the sight; none if there
// is none.
std::optional<double> hidden_share(const Light& light, const Sight& sight, int turn, const RayCaster& rays) {
  const std::optional<RayCaster::Hit> receiver =
      rays.first_surface(light.position + sight.direction, sight.direction, kInfinity);
  if (!receiver) return std::nullopt;
  const dmat3 plane =
      light.type == LightType::kPoint ? Aim{receiver->point, light.position}.axes() : light.axes();
  const double reach = glm::length(sight.direction) / glm::distance(receiver->point, light.position);
  int hidden = 0;
  for (int i = 0; i < kLightPoints; ++i) {
    const dvec2 unit = lattice_point(i, kLightPoints, {halton(turn, 2), halton(turn, 3)});
    const dvec3 start = light.position + plane * dvec3(light.sample(unit), 0);
    const dvec3 ray = reach * (receiver->point - start);
    hidden += rays.first_caster(start + 1e-3 * ray, ray, 1 - 2e-3) ? 1 : 0;
  }
  return 1.0 * hidden / kLightPoints;
}

double best_share(const MapLayout& layout, const RayCaster& rays, double farthest) {
  const std::vector<Sight> sights = sights_of(layout, rays, farthest);
  if (std::ranges::all_of(sights, [](const Sight& sight) { return sight.blocked == 0; })) return 0;
  // Only sights that the choice changes count.
  std::array<double, kShares.size()> kept{};
  std::array<double, kShares.size()> left_out{};
  for (int i = 0; i < std::ssize(sights); ++i) {
    if (sights[i].blocked == 0) continue;
    const std::optional<double> hidden = hidden_share(layout.light(), sights[i], i + 1, rays);
    for (std::size_t choice = sights[i].blocked; hidden && choice < kShares.size(); ++choice) {
      kept[choice] += (1 - *hidden) * (1 - *hidden);
      left_out[choice] += *hidden * *hidden;
    }
  }
  std::size_t best = 0;
  for (std::size_t choice = 1; choice < kShares.size(); ++choice) {
    if (left_out[choice] < kLeastGain * kept[choice] &&
        kept[choice] - left_out[choice] > kept[best] - left_out[best])
      best = choice;
  }
  return kShares[best];
}

}  // namespace

double NearPlane::distance(const FrameState& state, const MapLayout& layout) {
  const Light& light = layout.light();
  const double radius =
      light.type == LightType::kRect ? glm::length(light.half_extent()) : light.half_extent().x;
  const double farthest = most_ * radius;
  if (light.type == LightType::kDirectional || farthest == 0 || !state.seen) return 0;
  Surroundings now{light};
  const double reach = radius + farthest * std::hypot(1.0, kWidestSight);
  std::ranges::copy_if(state.now.parts, std::back_inserter(now.parts), [&](const Part& part) {
    return part.casts_shadow && distance_to(part.bounds, light.position) < reach;
  });
  if (last_ && last_->light.same_shadows(light) &&
      std::ranges::equal(last_->parts, now.parts, &Part::same_shadow))
    return distance_;
  distance_ = 0;
  // Rays pass through what deforms, and so cannot tell what its loss would do.
  if (!now.parts.empty() &&
      std::ranges::none_of(now.parts, [](const Part& part) { return part.deformed != nullptr; })) {
    state.seen->rays->update();
    distance_ = farthest * best_share(layout, *state.seen->rays, farthest);
  }
  last_ = std::move(now);
  return distance_;
}

}  // namespace shadowlab
