#include "render/movement_map.h"

#include <algorithm>
#include <bit>

namespace shadowlab {
namespace {

constexpr int kCellTexels = 4;  // As core/movement_cells.frag reads them.

ivec2 cells_for(int map_size) {
  return ivec2(std::bit_ceil(static_cast<unsigned>((map_size + kCellTexels - 1) / kCellTexels)));
}

// The texels of the receivers that a part can shadow.
Rect shadowed_texels(const Part& part, const FittedMap& fitted) {
  constexpr double kEverywhere = 1e30;
  const MapProjection& projection = fitted.projection;
  const Box bounds = projection.bounds_of(part);
  if (projection.perspective && bounds.max.z <= 0) return {};
  if (!std::isfinite(bounds.min.x)) return {dvec2(-kEverywhere), dvec2(kEverywhere)};
  // Beyond this depth the limit on the search narrows a penumbra again.
  const double widest_at = projection.perspective ? bounds.min.z / kNearestBlockerShare : kInfinity;
  const double spread =
      penumbra_spread(projection.perspective, bounds.min.z, std::min(fitted.farthest_receiver, widest_at));
  Rect texels;
  const dvec2 reach = (fitted.light_extent + glm::abs(fitted.light_offset)) * spread;
  for (const dvec3& corner : corners(bounds.padded({reach, 0}))) texels.add(projection.texel(dvec2(corner)));
  return texels;
}

}  // namespace

MovementMap::MovementMap(int map_size)
    : cells_(cells_for(map_size), GL_R32F), pyramid_(cells_.size(), GL_R32F, gl::mip_levels(cells_.size())) {
  for (int level = 0; level < gl::mip_levels(cells_.size()); ++level) levels_.push_back(pyramid_.level_view(level));
}

void MovementMap::begin(const FrameState& state, const FittedMap& fitted) {
  // A caster that was moving already left flags in the history. One that jumps from rest did not.
  has_movers_ = false;
  vacated_ = {};
  for (std::size_t part = 0; state.any_part_moved && part < state.before.parts.size(); ++part) {
    if (state.started(part)) vacated_.add(shadowed_texels(state.before.parts[part], fitted));
  }
}

void MovementMap::build(Timeline& timeline, const gl::Texture& movers) {
  const Timeline::Scope scope(timeline, "movement_map");
  has_movers_ = true;
  Pass(timeline, "cells", "core/movement_cells.frag").read("u_movers", movers).draw_into(cells_);
  for (std::size_t level = 0; level < levels_.size(); ++level) {
    Pass(timeline, "level", "core/movement_pyramid.frag")
        .define("FROM_CELLS", level == 0)
        .read("u_finer", level == 0 ? cells_ : levels_[level - 1])
        .draw_into(levels_[level]);
  }
}

void MovementMap::bind(Pass& pass) const {
  if (has_movers_) {
    pass.define("HAS_MOVERS")
        .read("u_movement", pyramid_)
        .set("u_movement_grid", vec3(1.0 / kCellTexels, 1.0 / (kCellTexels * cells_.size().x), levels_.size() - 1));
  }
  if (!vacated_.empty()) pass.define("HAS_VACATED").set("u_vacated", vec4(vacated_.min, vacated_.max));
}

}  // namespace shadowlab
