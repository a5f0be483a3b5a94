#include "maps/grid_volume.h"

#include <algorithm>

#include "maps/map_claims.h"
#include "maps/polytope.h"

namespace shadowlab::grid {
namespace {

// In the window coordinates of the light's own space.
Rect window_of(const MapProjection& fitted, const Light& light, int map_size) {
  const dmat4 to_light = light.from_world() * glm::inverse(fitted.from_world);
  Rect window;
  for (const double texel : {0, map_size}) {
    const dvec2 corner = glm::inverse(fitted.window_to_texel) * (texel - fitted.texel_offset);
    window.add(fitted.perspective ? corner : dvec2(transform_point(to_light, {corner, 0})));
  }
  return window;
}

}  // namespace

void Casters::add(std::uint32_t part, const Box& box) {
  parts.push_back(part);
  bounds.push_back(box);
}

Rect Casters::outline() const {
  Rect outline;
  for (const Box& box : bounds) outline.add(across(box));
  return outline;
}

Casters Casters::within(const Rect& window) const {
  Casters inside;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (across(bounds[i]).overlaps(window)) inside.add(parts[i], bounds[i]);
  }
  return inside;
}

Survey::Survey(const FrameState& state, std::size_t frames_to_rest, const Light& light, bool all_move,
               int map_size, const MapRegion& region) {
  const FittedMap fitted = fit_map(state, light, map_size, Fit::kTight, {.soft = true}, region);
  if (fitted.casters.empty()) return;
  wanted = window_of(fitted.projection, light, map_size);
  const MapProjection space{.perspective = fitted.projection.perspective, .from_world = light.from_world()};
  farthest = transform_point(space.from_world * glm::inverse(fitted.projection.from_world),
                             {0, 0, fitted.farthest_receiver})
                 .z;
  scene_end = transform_box(space.from_world, state.now.bounds).max.z;
  texel_pixels = fitted.texel_pixels;
  // A caster that reaches far beyond the window would stretch the volume's heights for nothing.
  around = wanted.padded(wanted.size());
  // So would one far behind every receiver. Nearer ones stay, so that the maps outlast a change of view.
  constexpr double kMostDepths = 32;
  const double beyond = space.perspective ? round_up(kMostDepths * farthest, 1) : kInfinity;
  for (std::uint32_t i = 0; i < state.now.parts.size(); ++i) {
    const Part& part = state.now.parts[i];
    if (!part.casts_shadow) continue;
    Box bounds = space.bounds_of(part);
    if (std::ranges::count(fitted.idle, i) > 0 || (space.perspective && bounds.max.z <= region.near) ||
        distance_to(part.bounds, light.position) > beyond)
      continue;
    if (across(bounds).overlaps(wanted) && !around.contains(across(bounds))) {
      const Box inside = bounds_within(part, part.vertices().bounds, around, space);
      if (!inside.empty()) bounds = inside;
    }
    // A volume's top then lies there, and clips what is nearer.
    if (region.near > 0) bounds.min.z = std::max(bounds.min.z, region.near);
    (all_move || state.moved_within(i, frames_to_rest) ? moving : still).add(i, bounds);
  }
}

Volume::Volume(const Light& light, const Casters& casters, Rect wanted, int map_size, bool sheared)
    : perspective(light.type != LightType::kDirectional) {
  constexpr double kSlack = 0.01;
  constexpr double kNearestShare = 1e-4;
  constexpr double kThinnest = 1.0 / 64;  // A sliver's texels would be too thin for floats.
  constexpr double kEmptyTexels = 3;
  Box all;
  for (const Box& box : casters.bounds) all.add(box);
  const double widest = std::max(wanted.size().x, wanted.size().y);
  const double slack = kSlack * std::max(all.size().z, widest);
  top = perspective ? std::max((1 - kSlack) * all.min.z, kNearestShare * all.max.z) : all.min.z - slack;
  bottom = all.max.z + slack;
  const double span = perspective ? 1 / top : bottom - top;  // Of 1 / depth or of depth, per unit of height.

  const double highest = height_at(perspective ? std::max(top, kNearestBlockerShare * all.max.z) : top);
  pivot = (highest + height_at(all.max.z)) / 2;
  const dvec2 shear = sheared ? light.half_extent() * span * (highest - pivot) : dvec2(0);
  const dvec2 half =
      (glm::max(wanted.size(), widest * kThinnest) / 2.0 + shear) / (1 - 2 * kEmptyTexels / map_size);
  window = Rect{wanted.centre(), wanted.centre()}.padded(half);
  cone = light.half_extent() * span / window.size();
  texel_height = std::max(window.size().x, window.size().y) / map_size / (perspective ? 1 : span);
  uv_per_unit = (perspective ? span : 1) / std::max(window.size().x, window.size().y);

  if (perspective) {
    to_local = scaling(dvec3(span)) * light.from_world();
    const dmat4 divide(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 1, 0);
    from_local = scaling({1.0 / window.size(), 1}) * translation({-window.min, 0}) * divide;
  } else {
    to_local = scaling({1.0 / window.size(), -1 / span}) * translation(-dvec3(window.min, bottom)) *
               light.from_world();
  }
}

Volume Volume::bare(const Light& light) {
  const double unit = light.distance();
  return {light, {{0}, {Box{dvec3(unit), dvec3(unit)}}}, Rect{dvec2(-1), dvec2(1)}, 1024, false};
}

double Volume::height_at(double depth) const {
  return perspective ? top / std::max(depth, top) : (bottom - depth) / (bottom - top);
}

Rect Volume::seen_from_any_point(const Box& bounds) const {
  const Box box = place(bounds);
  return across(box).padded(cone * std::max(box.max.z - pivot, pivot - box.min.z));
}

Box Volume::place(const Box& bounds) const {
  return {{(dvec2(bounds.min) - window.min) / window.size(), height_at(bounds.max.z)},
          {(dvec2(bounds.max) - window.min) / window.size(), height_at(bounds.min.z)}};
}

}  // namespace shadowlab::grid
