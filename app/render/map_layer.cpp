#include "render/map_layer.h"

#include <algorithm>

namespace shadowlab {
namespace {

constexpr int kEmptyBorder = 1;  // Texels.
// Resting casters also cost their fill, a floor's above all: about as much as this many triangles.
constexpr std::size_t kTrianglesPerFill = 10'000;

}  // namespace

MapLayer::MapLayer(const FrameState& state, const MapParams& params, gl::Texture target)
    : state_(state), params_(params), depth_(std::move(target)) {
  if (params.depth == MapDepth::kMidpoint)
    midpoints_ = std::exchange(depth_, gl::Texture(ivec2(params.size), GL_DEPTH_COMPONENT32F));
}

MapLayer::Contents MapLayer::contents_of(const std::vector<std::uint32_t>& parts) const {
  Contents contents{fitted_.projection, tracking_};
  contents.parts.reserve(parts.size());
  for (const std::uint32_t part : parts)
    contents.parts.emplace_back(state_.now.parts[part].key, state_.changed_at[part]);
  return contents;
}

Pass MapLayer::depth_pass(Timeline& timeline, const gl::Texture& target, bool moving) const {
  const MapProjection& projection = fitted_.projection;
  const double scale = 2.0 / (params_.size - 2 * kEmptyBorder);
  const double shift = -scale * params_.size / 2;
  const dmat3 cells_to_clip(scale, 0, 0, 0, scale, 0, shift, shift, 1);
  return Pass(timeline, "shadow_map", "core/depth.frag", "core/depth.vert")
      .define("MAP_PERSPECTIVE", projection.perspective)
      .set("u_window_to_clip", mat3(cells_to_clip * projection.warp * projection.window_to_texels()))
      .define("BACK_FACES", params_.depth == MapDepth::kBack)
      .define("TAG_MOVERS", tracking_ == Tracking::kPenumbrae)
      .set("u_moving", moving)
      .depth_test(target, GL_LESS, true)
      .inset(ivec2(kEmptyBorder));
}

std::int64_t MapLayer::draw(Timeline& timeline, Geometry& geometry, const std::vector<std::uint32_t>& parts,
                            const gl::Texture& target, bool moving) const {
  return geometry.draw_depth(depth_pass(timeline, target, moving), parts, fitted_.projection.from_world);
}

// Woo, "The Shadow Depth Map Revisited", 1992. The second surfaces are found by peeling off the first.
std::int64_t MapLayer::draw_midpoints(Timeline& timeline, Geometry& geometry) const {
  Pass(timeline, "shadow_map", "core/midpoint_start.frag")
      .read("u_first_depths", depth_)
      .depth_test(midpoints_, GL_ALWAYS, true)
      .draw_into();
  return geometry.draw_depth(
      depth_pass(timeline, midpoints_, false).define("SECOND_SURFACES").read("u_first_depths", depth_),
      fitted_.casters, fitted_.projection.from_world);
}

std::int64_t MapLayer::update(Timeline& timeline, Geometry& geometry, const Light& light, const MapView& view,
                              const MapRegion& region) {
  std::optional<Timeline::Scope> scope(std::in_place, timeline, "shadow_map");
  fitted_ = fit_map(state_, light, params_.size, params_.fit, view, region);
  // It has no far side, and shadows nothing.
  if (params_.depth == MapDepth::kBack) std::erase(fitted_.casters, fitted_.floor);
  if (midpoints_) fitted_.farthest_caster = (fitted_.farthest_caster + 1) / 2;
  tracking_ = view.tracking;
  const bool tracks = tracking_ != Tracking::kNone;
  if (tracks && !movement_) movement_.emplace(params_.size);
  if (tracks) movement_->begin(state_, fitted_);

  std::vector<std::uint32_t> resting;
  std::vector<std::uint32_t> moving;
  for (const std::uint32_t part : fitted_.casters) (state_.moved(part) ? moving : resting).push_back(part);
  const bool needs_movement_map = tracks && !moving.empty();
  const bool same_window = params_.reuse && contents_ && contents_->projection == fitted_.projection;
  const std::optional<Contents> drawn = std::exchange(contents_, contents_of(fitted_.casters));
  // Tags on casters that have now stopped must go.
  const bool has_tags = std::exchange(has_tags_, needs_movement_map && tracking_ == Tracking::kPenumbrae);
  if (same_window && drawn == contents_ && !needs_movement_map && !has_tags) return 0;
  ++revision_;

  // The movement map wants the movers drawn first and alone, so that nothing hides them. If only a floor
  // rests, their tags in the finished map do as well.
  const bool tags_suffice = has_tags_ && resting.size() == 1 && resting.front() == fitted_.floor;
  const bool needs_movers_alone = needs_movement_map && !tags_suffice;
  const auto build_movement_map = [&] {
    scope.reset();
    movement_->build(timeline, depth_, fitted_, view);
  };
  // A window that has just changed may well change again, so the resting casters are not kept then.
  // Nor are they if that would mean drawing a greater load of movers twice.
  const bool keeps_resting =
      same_window && !moving.empty() && !resting.empty() &&
      !(needs_movers_alone && count_triangles(moving) > count_triangles(resting) + kTrianglesPerFill);

  std::int64_t triangles = 0;
  if (needs_movers_alone || !keeps_resting) {
    timeline.clear_depth(depth_, 1);
    triangles += draw(timeline, geometry, moving, depth_, true);
  }
  if (needs_movers_alone) {
    build_movement_map();
    scope.emplace(timeline, "shadow_map");
  }
  if (keeps_resting) triangles += copy_resting(timeline, geometry, resting);
  triangles += draw(timeline, geometry, keeps_resting ? moving : resting, depth_, keeps_resting);
  if (midpoints_) triangles += draw_midpoints(timeline, geometry);
  if (tags_suffice) build_movement_map();
  return triangles;
}

std::int64_t MapLayer::copy_resting(Timeline& timeline, Geometry& geometry,
                                    const std::vector<std::uint32_t>& resting) {
  std::int64_t triangles = 0;
  if (!resting_depth_) resting_depth_ = gl::Texture(depth_.size(), depth_.format());
  if (const Contents wanted = contents_of(resting); wanted != std::exchange(resting_contents_, wanted)) {
    timeline.clear_depth(resting_depth_, 1);
    triangles = draw(timeline, geometry, resting, resting_depth_, false);
  }
  depth_.copy_from(resting_depth_);
  return triangles;
}

std::size_t MapLayer::count_triangles(const std::vector<std::uint32_t>& parts) const {
  std::size_t triangles = 0;
  for (const std::uint32_t part : parts) triangles += state_.now.parts[part].mesh->triangles.size();
  return triangles;
}

}  // namespace shadowlab
