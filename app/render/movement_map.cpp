#include "render/movement_map.h"

#include <algorithm>
#include <bit>

namespace shadowlab {
namespace {

constexpr int kCellTexels = 4;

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
    : marks_(cells_for(map_size), GL_R8), pyramid_(marks_.size(), GL_R8, gl::mip_levels(marks_.size())) {
  for (int level = 0; level < gl::mip_levels(marks_.size()); ++level) levels_.push_back(pyramid_.level_view(level));
}

void MovementMap::begin(const FrameState& state, const FittedMap& fitted) {
  // A caster that was moving already left flags in the history. One that jumps from rest did not.
  has_marks_ = false;
  vacated_ = {};
  for (std::size_t part = 0; state.any_part_moved && part < state.before.parts.size(); ++part) {
    if (state.started(part)) vacated_.add(shadowed_texels(state.before.parts[part], fitted));
  }
}

void MovementMap::mark_with(Pass& depth_pass) {
  has_marks_ = true;
  glClearTexImage(marks_.name(), 0, GL_RED, GL_UNSIGNED_BYTE, nullptr);
  depth_pass.define("MARK_MOVEMENT").store("u_marks", marks_).set("u_cell_texels", kCellTexels);
}

void MovementMap::finish(Timeline& timeline) const {
  if (!has_marks_) return;
  const Timeline::Scope scope(timeline, "movement_map");
  glMemoryBarrier(GL_TEXTURE_FETCH_BARRIER_BIT | GL_TEXTURE_UPDATE_BARRIER_BIT);
  for (std::size_t level = 0; level < levels_.size(); ++level) {
    Pass(timeline, "movement_map", "core/movement_pyramid.frag")
        .define("FROM_MARKS", level == 0)
        .read("u_finer", level == 0 ? marks_ : levels_[level - 1])
        .draw_into(levels_[level]);
  }
}

void MovementMap::bind(Pass& pass) const {
  pass.define("MOVEMENT_MARKS", has_marks_)
      .read("u_movement", pyramid_)
      .set("u_movement_cell_texels", static_cast<float>(kCellTexels))
      .set("u_movement_top_level", static_cast<float>(levels_.size() - 1))
      .set("u_has_vacated", !vacated_.empty())
      .set("u_vacated", vacated_.empty() ? vec4(0) : vec4(vacated_.min, vacated_.max));
}

}  // namespace shadowlab
