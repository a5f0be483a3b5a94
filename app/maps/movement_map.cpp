#include "maps/movement_map.h"

#include <algorithm>
#include <bit>

#include "gpu/device.h"
#include "maps/polytope.h"

namespace shadowlab {
namespace {

constexpr float kNoMover = 1e30F;  // As in core/movement_reach.frag.

// Spreading penumbrae takes some 60 lookups a cell, so a large map's cells are large.
int cell_texels_for(int map_size, Tracking tracking) {
  constexpr int kLeastTexels = 4;
  constexpr int kMostSpreadCells = 256;
  const auto edge = static_cast<int>(std::bit_ceil(static_cast<unsigned>(map_size)));
  return std::max(tracking == Tracking::kPenumbrae ? edge / kMostSpreadCells : 0, kLeastTexels);
}

ivec2 cells_for(int map_size, Tracking tracking) {
  const int texels = cell_texels_for(map_size, tracking);
  return ivec2(std::bit_ceil(static_cast<unsigned>((map_size + texels - 1) / texels)));
}

Rect rounded_out(const Rect& rect, double step) {
  return {step * glm::floor(rect.min / step), step * glm::ceil(rect.max / step)};
}

// The texels of the receivers that a part can shadow, in the window or beyond it.
Rect shadowed_texels(const Part& part, const FittedMap& fitted) {
  constexpr double kEverywhere = 1e30;
  const MapProjection& projection = fitted.projection;
  const Box bounds = projection.bounds_of(part);
  if (projection.perspective && bounds.max.z <= 0) return {};
  if (!std::isfinite(bounds.min.x)) return {dvec2(-kEverywhere), dvec2(kEverywhere)};
  Rect texels;
  const dvec2 reach = fitted.search_extent() * fitted.widest_spread(bounds.min.z);
  for (const dvec3& corner : corners(bounds.padded({reach, 0}))) texels.add(projection.texel(dvec2(corner)));
  return texels;
}

}  // namespace

void MovementMap::begin(const FrameState& state, const FittedMap& fitted) {
  built_ = Tracking::kNone;
  top_level_ = 0;
  vacated_ = {};
  if (!state.any_part_moved) return;
  // Pages show movers that slip between this map's texels.
  for (const std::uint32_t part : fitted.casters) {
    if (fitted.pages && state.moved(part)) vacated_.add(shadowed_texels(state.now.parts[part], fitted));
  }
  // A caster that was moving already left flags in the history. One that jumps from rest, or goes, did not.
  for (const std::uint32_t part : state.vacated) {
    if (state.before.parts[part].casts_shadow)
      vacated_.add(shadowed_texels(state.before.parts[part], fitted));
  }
}

Rect MovementMap::cells_read(const FittedMap& fitted, Tracking tracking) const {
  return rounded_out(fitted.mover_cells(), cell_texels_for(map_size_, tracking));
}

void MovementMap::draw_over(const Rect& cells, Pass& pass, const gl::Texture& target, float elsewhere) const {
  const Rect whole = rounded_out(cells, cell_texels_);
  const auto own_cell = [&](dvec2 cell) {
    return ivec2(glm::clamp(cell / (1.0 * cell_texels_), 0.0, 1.0 * target.size().x));
  };
  target.clear(GL_RED, GL_FLOAT, &elsewhere);
  pass.inset(own_cell(whole.min), target.size() - own_cell(whole.max)).draw_into(target);
}

void MovementMap::build(Timeline& timeline, const gl::Texture& movers, const FittedMap& fitted,
                        const MapView& view, const DepthCoding& coding) {
  const TimedScope scope(timeline, "movement_map");
  built_ = view.tracking;
  if (const int texels = cell_texels_for(map_size_, built_); texels != std::exchange(cell_texels_, texels)) {
    cells_ = gl::Texture(cells_for(map_size_, built_), GL_R32F);
    reach_ = {};
  }
  draw_over(fitted.mover_cells(),
            Pass(timeline, "cells", "core/movement_cells.frag")
                .define("CELL_TEXELS " + std::to_string(cell_texels_))
                .read(coding)
                .read("u_movers", movers),
            cells_, 1);
  if (built_ == Tracking::kPyramid) build_pyramid(timeline, fitted, view);
  if (built_ == Tracking::kPenumbrae) spread_penumbrae(timeline, fitted, view);
}

void MovementMap::build_pyramid(Timeline& timeline, const FittedMap& fitted, const MapView& view) {
  if (!pyramid_) {
    const int levels = gl::mip_levels(cells_.size());
    pyramid_ = gl::Texture(cells_.size(), GL_R32F, levels);
    for (int level = 0; level < levels; ++level) levels_.push_back(pyramid_.level_view(level));
  }
  const auto level_from = [&](const gl::Texture& finer) {
    return Pass(timeline, "level", "core/movement_pyramid.frag").read("u_finer", finer);
  };
  draw_over(fitted.mover_cells().padded(dvec2(cell_texels_)), level_from(cells_).define("FROM_CELLS"),
            levels_[0], 1);

  // No lookup is wider than the widest search.
  const dvec2 search = fitted.cells_along(fitted.search_extent()) *
                       (view.soft ? fitted.widest_spread(fitted.nearest_caster) : 0);
  const double widest = std::max(search.x, search.y) + view.margin;
  for (top_level_ = 0; top_level_ + 1 < std::ssize(levels_) && (cell_texels_ << top_level_) < widest;
       ++top_level_) {
    level_from(levels_[top_level_]).draw_into(levels_[top_level_ + 1]);
  }
}

void MovementMap::spread_penumbrae(Timeline& timeline, const FittedMap& fitted, const MapView& view) {
  const bool perspective = fitted.projection.perspective;
  double widest = 0;
  Rect shadowed;
  for (const auto& [part, mover] : fitted.movers) {
    const double spread = fitted.widest_spread(std::max(mover.min.z, fitted.nearest_caster));
    widest = std::max(widest, spread);
    shadowed.add(fitted.projection.cells_of(across(mover))
                     .padded(fitted.cells_along(fitted.search_extent()) * spread));
  }
  shadowed = shadowed.padded(dvec2(view.margin + 2 * cell_texels_));
  // The steps spread a diamond, which must hold the light's outline.
  const double enclosure = fitted.light_is_rect ? 2 : std::numbers::sqrt2;
  const dvec2 light_texels = fitted.cells_along(enclosure * fitted.light_stretch * fitted.light_extent +
                                                2.0 * glm::abs(fitted.light_offset));
  reach_rise_ = 1.0 / glm::max(light_texels, 1 / std::max(widest, 1e-6));
  reach_margin_ = std::max(view.margin - cell_texels_, 0.0);
  const dvec2 farthest = glm::max((widest / reach_rise_ + 2 * reach_margin_) / (1.0 * cell_texels_), 1.0);

  const gl::Texture* previous = &cells_;
  for (int axis = 0; axis < 2; ++axis) {
    for (int stride = 1; stride <= std::min<double>(farthest[axis], cells_.size().x); stride *= 4) {
      std::swap(reach_[0], reach_[1]);
      if (!reach_[0]) reach_[0] = gl::Texture(cells_.size(), GL_R32F);
      draw_over(shadowed,
                Pass(timeline, "reach", "core/movement_reach.frag")
                    .define("FROM_CELLS", previous == &cells_)
                    .define("FIRST_STRIDE", stride == 1)
                    .define("MAP_PERSPECTIVE", perspective)
                    .read("u_previous", *previous)
                    .set("u_stride", mat2(1)[axis] * static_cast<float>(stride) / vec2(cells_.size()))
                    .set("u_rise", reach_rise_[axis] * cell_texels_ * stride),
                reach_[0], kNoMover);
      previous = &reach_[1];  // Where the next swap puts it.
    }
  }
}

void MovementMap::copy_to(gl::Texture& layers, int layer, int count, Tracking tracking) const {
  const ivec2 size = cells_for(map_size_, tracking);
  const int levels = tracking == Tracking::kPyramid ? gl::mip_levels(size) : 1;
  if (!layers) layers = gl::Texture::array(size, GL_R32F, count, levels);
  const float none = tracking == Tracking::kPyramid ? 1 : kNoMover;
  if (!is_built()) {
    glClearTexSubImage(layers.name(), 0, 0, 0, layer, size.x, size.y, 1, GL_RED, GL_FLOAT, &none);
    return;
  }
  for (int level = 0; level <= top_level_; ++level) layers.copy_from(texture(), level, layer);
}

std::array<vec4, 3> MovementMap::lookup_rows() const {
  constexpr float kNowhere = 1e30F;
  return {vec4(reach_rise_, reach_margin_, 0),
          vec4(1.0 / cell_texels_, 1.0 / (cell_texels_ * std::max(cells_.size().x, 1)), top_level_, 0),
          has_vacated() ? vec4(vacated_.min, vacated_.max) : vec4(kNowhere, kNowhere, -kNowhere, -kNowhere)};
}

}  // namespace shadowlab
