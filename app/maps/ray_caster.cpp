#include "maps/ray_caster.h"

#include <algorithm>

#include "gl/objects.h"
#include "measure/bvh.h"

namespace shadowlab {
namespace {

constexpr std::size_t kMostDynamicParts = 256;

// The nearer of the two BVHs' hits, in the world.
std::optional<Bvh::Hit> nearest_hit(const Bvh& first, const Bvh& second, const dvec3& origin,
                                    const dvec3& direction, double reach) {
  std::optional<Bvh::Hit> nearest;
  for (const Bvh* bvh : {&first, &second}) {
    if (bvh->parts().empty()) continue;
    const dvec3 shift(bvh->from_world()[3]);
    if (std::optional<Bvh::Hit> hit = bvh->intersect(origin + shift, direction, reach)) {
      hit->point -= shift;
      reach = std::max(glm::dot(hit->point - origin, direction) / glm::dot(direction, direction), 0.0);
      nearest = hit;
    }
  }
  return nearest;
}

}  // namespace

RayCaster::RayCaster(const GpuScene& scene, const FrameState& state) : scene_(scene), state_(state) {}
RayCaster::~RayCaster() = default;

std::vector<Part> RayCaster::largest_dynamic_parts() const {
  const Snapshot& now = state_.now;
  std::vector<std::pair<double, std::uint32_t>> by_size;
  for (std::uint32_t i = 0; i < now.parts.size(); ++i) {
    const Part& part = now.parts[i];
    if (part.is_fixed || part.deformed) continue;
    double nearest = distance_to(part.bounds, now.camera.position);
    for (const Light& light : now.lights) {
      if (light.type != LightType::kDirectional)
        nearest = std::min(nearest, distance_to(part.bounds, light.position));
    }
    by_size.emplace_back(
        nearest / std::max(largest_of(part.bounds.size()), std::numeric_limits<double>::min()), i);
  }
  if (by_size.size() > kMostDynamicParts) {
    std::ranges::nth_element(by_size, by_size.begin() + kMostDynamicParts);
    by_size.resize(kMostDynamicParts);
    std::ranges::sort(by_size, {}, [](const auto& entry) { return entry.second; });
  }
  std::vector<Part> parts;
  for (const auto& [size, index] : by_size) {
    parts.push_back(now.parts[index]);
    parts.back().recentred.reset();
  }
  return parts;
}

void RayCaster::update() {
  if (std::exchange(updated_at_, state_.serial) == state_.serial) return;
  if (!scene_.static_bvh) {
    ++gl::setup_events();
    std::vector<Part> parts;
    std::ranges::copy_if(state_.now.parts, std::back_inserter(parts), &Part::is_fixed);
    for (Part& part : parts) part.recentred.reset();
    auto bvh = std::make_shared<Bvh>();
    bvh->build(std::move(parts), translation(-scene_.scene().camera.at(0).target));
    scene_.static_bvh = std::move(bvh);
  }
  if (!dynamic_bvh_) dynamic_bvh_ = std::make_unique<Bvh>(true);
  std::vector<Part> parts = largest_dynamic_parts();
  if (std::ranges::equal(parts, dynamic_bvh_->parts(), &Part::same_shadow)) return;
  for (const Part& part : parts) gl::setup_events() += met_.insert(part.material).second ? 1 : 0;
  dynamic_bvh_->build(std::move(parts), scene_.static_bvh->from_world());
}

std::optional<RayCaster::Hit> RayCaster::first_surface(const dvec3& origin, const dvec3& direction,
                                                       double reach) const {
  const std::optional<Bvh::Hit> hit =
      nearest_hit(*dynamic_bvh_, *scene_.static_bvh, origin, direction, reach);
  return hit ? std::optional(Hit{hit->point, hit->normal}) : std::nullopt;
}

std::optional<RayCaster::Hit> RayCaster::first_caster(dvec3 origin, const dvec3& direction,
                                                      double reach) const {
  constexpr int kMostPanes = 16;
  constexpr double kRounding = 1e-6;
  const double speed = glm::length(direction);
  for (int pane = 0; pane < kMostPanes && reach > 0; ++pane) {
    const std::optional<Bvh::Hit> hit =
        nearest_hit(*dynamic_bvh_, *scene_.static_bvh, origin, direction, reach);
    if (!hit) break;
    if (hit->part->casts_shadow) return Hit{hit->point, hit->normal};
    const double step = (glm::distance(origin, hit->point) + kRounding * hit->magnitude) / speed;
    origin += step * direction;
    reach -= step;
  }
  return std::nullopt;
}

}  // namespace shadowlab
