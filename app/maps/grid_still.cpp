#include "maps/grid_still.h"

#include <algorithm>
#include <bit>

namespace shadowlab::grid {
namespace {

constexpr int kCellTexels = 4;  // As glsl/core/grid_pyramid.frag reads them.
// The bounds have no more cells along a side. Finer ones would take longer to make than they save.
constexpr int kMostBoundCells = 256;
// A new window is this much wider on each side, so that it lasts; and serves until it is this empty.
constexpr double kWindowSlack = 0.08;
constexpr double kLeastUsedArea = 0.4;

double area_of(const Rect& rect) {
  return rect.size().x * rect.size().y;
}

// Never 0.
double triangles_of(const FrameState& state, std::span<const std::uint32_t> parts) {
  double triangles = 1;
  for (const std::uint32_t part : parts)
    triangles += static_cast<double>(state.now.parts[part].mesh->triangles.size());
  return triangles;
}

}  // namespace

StillCasters::StillCasters(const GridParams& params, int layers)
    : params_(params), layers_(layers), has_bounds_(params.bounds), maps_(params.map_size) {}

StillCasters::Poses StillCasters::poses_of(const FrameState& state, const Casters& casters) {
  Poses poses;
  for (const std::uint32_t part : casters.parts)
    poses.emplace_back(state.now.parts[part].key, state.changed_at[part]);
  return poses;
}

// Wider penumbrae get a finer grid, since a wrong blocker height then does more harm.
int StillCasters::grid_for(const FrameState& state, const Casters& casters, const Volume& volume) const {
  constexpr double kCoarsest = 3;  // Even a point light gains from the maps' shifts.
  constexpr double kTexelsPerMap = 3;
  const double widest =
      std::max(volume.cone.x, volume.cone.y) * maps_.size() * (1 - volume.height_at(volume.bottom));
  const double useful = std::max(std::sqrt(widest / kTexelsPerMap), kCoarsest);
  const double triangles = triangles_of(state, casters.parts);
  const double megabytes = 1e-6 * sizeof(float) * maps_.size() * maps_.size();
  const double maps = std::min(params_.triangle_budget / triangles, params_.memory_budget / megabytes);
  return static_cast<int>(std::clamp(std::min(useful, std::sqrt(maps / layers_)), 1.0, 1.0 * params_.grid));
}

// Level n of the bounds' search ends at least two of its cells away.
int StillCasters::levels_for(double farthest) const {
  const Volume& volume = maps_.volume();
  const double widest =
      std::max(volume.cone.x, volume.cone.y) * maps_.size() * (1 - volume.height_at(farthest));
  int levels = first_level_ + 1;
  while (levels < std::ssize(levels_) && (kCellTexels << levels) < widest + kMarginTexels) ++levels;
  return levels;
}

StillCasters::Change StillCasters::update(const Layer& frame, const Survey& survey) {
  const Poses before = std::exchange(all_poses_, poses_of(frame.state, survey.still));
  const Change change = before == all_poses_ ? Change::kMaps : Change::kCasters;
  // Other layers keep the history alive, so one that loses its last caster must say so.
  const Change if_bare = casts_ ? change : Change::kNone;
  const Rect outline = survey.still.outline();
  const Rect needed = survey.wanted.intersection(outline);
  casts_ = !needed.empty() && needed.size() != dvec2(0);
  if (!casts_) return if_bare;

  credit_ = std::min(credit_ + 1.0 / params_.fill_frames, kMostCredit);
  Casters casters = survey.still.within(window_);
  const bool had_grid = !poses_.empty() && maps_.is_complete();
  if (!poses_.empty() && window_.contains(needed) && area_of(needed) >= kLeastUsedArea * area_of(window_)) {
    if (poses_ == poses_of(frame.state, casters)) {
      if (survey.farthest > bounded_depth_) build_bounds(frame, survey);
      if (had_grid) return Change::kNone;
      for (int i = 0; i * params_.fill_frames < maps_.count() - 1 && !maps_.is_complete(); ++i)
        maps_.draw_next(frame, casters.parts);
      // What was kept from fewer maps goes all at once, since tile by tile it would show as chequers.
      return maps_.is_complete() ? Change::kCasters : Change::kMaps;
    }
    if (survey.around.contains(window_) && mend(frame, casters)) {
      build_bounds(frame, survey);
      return change;
    }
  }

  window_ = needed.padded(kWindowSlack * needed.size()).intersection(outline);
  casters = survey.still.within(window_);
  poses_ = poses_of(frame.state, casters);
  drawn_bounds_ = casters.bounds;
  casts_ = !poses_.empty();
  if (!casts_) return if_bare;
  const int grid = grid_for(frame.state, casters, Volume(frame.light, casters, window_, maps_.size(), false));
  maps_.start(frame, Volume(frame.light, casters, window_, maps_.size(), grid > 1), grid, casters.parts);
  // Shadows that a whole grid has shown should not fall back to one map's.
  if (had_grid && spend(1)) {
    while (!maps_.is_complete()) maps_.draw_next(frame, casters.parts);
  }
  build_bounds(frame, survey);
  return change;
}

bool StillCasters::spend(double grids) {
  if (grids > credit_) return false;
  credit_ -= grids;
  return true;
}

bool StillCasters::mend(const Layer& frame, const Casters& casters) {
  const Volume& volume = maps_.volume();
  const dvec2 margin(2.0 / maps_.size());
  const Poses poses = poses_of(frame.state, casters);
  Rect changed;
  for (std::size_t i = 0; i < poses_.size(); ++i) {
    if (!std::ranges::binary_search(poses, poses_[i]))
      changed.add(volume.seen_from_any_point(drawn_bounds_[i]));
  }
  for (std::size_t i = 0; i < poses.size(); ++i) {
    if (std::ranges::binary_search(poses_, poses[i])) continue;
    if (casters.bounds[i].min.z < volume.top || casters.bounds[i].max.z > volume.bottom) return false;
    changed.add(volume.seen_from_any_point(casters.bounds[i]));
  }
  changed = changed.padded(margin).intersection({dvec2(0), dvec2(1)});
  std::vector<std::uint32_t> parts;
  for (std::size_t i = 0; i < poses.size(); ++i) {
    if (volume.seen_from_any_point(casters.bounds[i]).padded(margin).overlaps(changed))
      parts.push_back(casters.parts[i]);
  }
  if (changed.empty() || !spend(std::max(area_of(changed), triangles_of(frame.state, parts) /
                                                               triangles_of(frame.state, casters.parts))))
    return false;
  maps_.mend(frame, changed, parts);
  poses_ = poses;
  drawn_bounds_ = casters.bounds;
  return true;
}

void StillCasters::build_bounds(const Layer& frame, const Survey& survey) {
  if (!has_bounds_) return;
  const auto scope = TimedScope(frame.timeline, "bounds");
  const Volume& volume = maps_.volume();
  // With room for the view to change, and for movers to widen the scene.
  const auto beyond = [&](double depth, double slack) { return depth + slack * (depth - volume.top); };
  bounded_depth_ =
      std::max(std::min(beyond(survey.farthest, 1), beyond(survey.scene_end, 0.1)), survey.farthest);
  if (!bounds_) {
    const ivec2 cells(std::bit_ceil(static_cast<unsigned>((maps_.size() + kCellTexels - 1) / kCellTexels)));
    while (cells.x >> first_level_ > kMostBoundCells) ++first_level_;
    bounds_ = gl::Texture(cells >> first_level_, GL_RGBA32F);
    pyramid_ = gl::Texture(cells, GL_RG32F, gl::mip_levels(cells));
    for (int level = 0; level < gl::mip_levels(cells); ++level) levels_.push_back(pyramid_.level_view(level));
  }
  const int levels = levels_for(bounded_depth_);
  for (int level = 0; level < levels; ++level) {
    Pass(frame.timeline, "pyramid", "core/grid_pyramid.frag")
        .define("FROM_MAP", level == 0)
        .read("u_finer", level == 0 ? maps_.centre() : levels_[level - 1])
        .draw_into(levels_[level]);
  }
  Pass(frame.timeline, "bounds", "core/grid_bounds.frag")
      .define("LIGHT_IS_RECT", frame.is_square)
      .read("u_pyramid", pyramid_)
      .set("u_first_level", first_level_)
      .set("u_levels", levels - first_level_)
      .set("u_rise",
           vec2(1.0 / glm::max(volume.cone * (1.0 * maps_.size() / (kCellTexels << first_level_)), 1e-9)))
      .set("u_margin", kMarginTexels / (kCellTexels << first_level_))
      .set("u_lowest", volume.height_at(bounded_depth_))
      .draw_into(bounds_);
}

void StillCasters::bind(Pass& pass) const {
  if (!casts_) return;
  maps_.bind(pass, "u_still");
  pass.define("STILL")
      .define("HAS_GRID", maps_.has_grid())
      .define("FILLING", maps_.has_grid() && !maps_.is_complete());
  if (!has_bounds_) return;
  pass.read("u_still_bounds", bounds_)
      .set("u_uv_to_bounds", 1.0 * maps_.size() / (kCellTexels * pyramid_.size().x));
}

}  // namespace shadowlab::grid
