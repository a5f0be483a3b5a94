#include "maps/map_layer.h"

#include <algorithm>

namespace shadowlab {
namespace {

constexpr int kEmptyBorder = 1;  // Texels.
// Resting casters also cost their fill: about as much as this many triangles.
constexpr std::size_t kTrianglesPerFill = 10'000;

// The offset and extent of the whole cells that cover as much of a rectangle as is in the map.
std::pair<ivec2, ivec2> whole_cells(const Rect& cells, int map_size) {
  const ivec2 first(glm::clamp(glm::floor(cells.min), 0.0, 1.0 * map_size));
  return {first, glm::max(ivec2(glm::clamp(glm::ceil(cells.max), 0.0, 1.0 * map_size)) - first, 0)};
}

}  // namespace

MapLayer::MapLayer(const FrameState& state, const MapParams& params, gl::Texture target,
                   std::function<const gl::Texture&()> linear)
    : state_(state), params_(params), depth_(std::move(target)), linear_(std::move(linear)) {
  if (params.depth == MapDepth::kMidpoint)
    midpoints_ = std::exchange(depth_, gl::Texture(ivec2(params.size), GL_DEPTH_COMPONENT32F));
}

MapLayer::Contents MapLayer::contents_of(const std::vector<std::uint32_t>& parts) const {
  Contents contents{fitted_.projection, is_tagged_};
  contents.parts.reserve(parts.size());
  for (const std::uint32_t part : parts)
    contents.parts.emplace_back(state_.now.parts[part].key, state_.changed_at[part]);
  return contents;
}

bool MapLayer::draws(std::uint32_t part) const {
  return state_.now.parts[part].casts_shadow &&
         (draws_idle_ || std::ranges::find(fitted_.idle, part) == fitted_.idle.end());
}

DepthCoding MapLayer::drawn_coding() const {
  return {fitted_.projection.perspective, params_.projection == Projection::kLispsm,
          glm::transpose(glm::inverse(fitted_.projection.warp))[2]};
}

StoredDepths MapLayer::stored(std::string sampler) const {
  return {std::move(sampler), midpoints_ ? midpoints_ : depth_, midpoints_ ? DepthCoding() : drawn_coding()};
}

Pass MapLayer::caster_pass(Timeline& timeline, const char* fragment_shader) const {
  const MapProjection& projection = fitted_.projection;
  const double scale = 2.0 / (params_.size - 2 * kEmptyBorder);
  const double shift = -scale * params_.size / 2;
  const dmat3 cells_to_clip(scale, 0, 0, 0, scale, 0, shift, shift, 1);
  return Pass(timeline, "shadow_map", fragment_shader, "core/depth.vert")
      .define("MAP_PERSPECTIVE", projection.perspective)
      .set("u_window_to_clip", mat3(cells_to_clip * projection.warp * projection.window_to_texels()))
      .define("BACK_FACES", params_.depth == MapDepth::kBack)
      .read(drawn_coding())
      .read(NearClip{projection.near})
      .inset(ivec2(kEmptyBorder));
}

std::int64_t MapLayer::draw(Timeline& timeline, Geometry& geometry, const std::vector<std::uint32_t>& parts,
                            const gl::Texture& target, bool moving) const {
  return geometry.draw_depth(caster_pass(timeline, is_tagged_ ? "core/tagged_depth.frag" : "core/depth.frag")
                                 .set("u_moving", moving)
                                 .depth_test(target, drawn_coding().nearer(), true),
                             parts, fitted_.projection.from_world);
}

std::int64_t MapLayer::draw_linear(Timeline& timeline, Geometry& geometry, const gl::Texture& target) const {
  const TimedScope scope(timeline, "shadow_map");
  if (midpoints_) {
    target.copy_from(midpoints_);
    return 0;
  }
  timeline.clear_depth(target, 1);
  return geometry.draw_depth(
      caster_pass(timeline, "core/linear_depth.frag").depth_test(target, GL_LESS, true), fitted_.casters,
      fitted_.projection.from_world);
}

// Woo, "The Shadow Depth Map Revisited", 1992. The second surfaces are found by peeling off the first.
std::int64_t MapLayer::draw_midpoints(Timeline& timeline, Geometry& geometry) const {
  Pass(timeline, "shadow_map", "core/midpoint_start.frag")
      .read("u_first_depths", depth_)
      .read(drawn_coding())
      .depth_test(midpoints_, GL_ALWAYS, true)
      .draw_into();
  return geometry.draw_depth(caster_pass(timeline, "core/linear_depth.frag")
                                 .define("SECOND_SURFACES")
                                 .read("u_first_depths", depth_)
                                 .depth_test(midpoints_, GL_LESS, true),
                             fitted_.casters, fitted_.projection.from_world);
}

std::int64_t MapLayer::update(Timeline& timeline, Geometry& geometry, const Light& light, const MapView& view,
                              const MapRegion& region) {
  std::optional<TimedScope> scope(std::in_place, timeline, "shadow_map");
  fitted_ = fit_map(state_, light, params_.size, params_.fit, view, region);
  // Without receiver-plane bias a floor can shadow itself, and that acne is the technique's to show.
  draws_idle_ =
      params_.depth != MapDepth::kBack && (view.with_floor || midpoints_ || !params_.receiver_plane);
  if (params_.depth == MapDepth::kBack)
    std::erase_if(fitted_.casters, [&](std::uint32_t part) { return !draws(part); });
  if (midpoints_) fitted_.farthest_caster = (fitted_.farthest_caster + 1) / 2;
  const bool tracks = view.tracking != Tracking::kNone;
  if (tracks && !movement_) movement_.emplace(params_.size);
  if (tracks) movement_->begin(state_, fitted_);

  std::vector<std::uint32_t> all;
  std::vector<std::uint32_t> resting;
  std::vector<std::uint32_t> moving;
  for (const std::uint32_t part : fitted_.casters) {
    if (!draws(part) || (state_.moved(part) && !fitted_.movers.contains(part))) continue;
    all.push_back(part);
    (state_.moved(part) ? moving : resting).push_back(part);
  }
  // The movement map wants the movers drawn first and alone, so that nothing hides them.
  const bool needs_movers_alone = tracks && !moving.empty();
  is_tagged_ = needs_movers_alone && view.tracking == Tracking::kPenumbrae && view.tags;
  const bool same_window = params_.reuse && contents_ && contents_->projection == fitted_.projection;
  const std::optional<Contents> drawn = std::exchange(contents_, contents_of(all));
  if (same_window && drawn == contents_ && !needs_movers_alone) return 0;
  ++revision_;

  // A window that has just changed may well change again, so the resting casters are not kept then.
  // Nor are they if that would mean drawing a greater load of movers twice.
  const bool keeps_resting =
      same_window && !moving.empty() && !resting.empty() &&
      !(needs_movers_alone && count_triangles(moving) > count_triangles(resting) + kTrianglesPerFill);

  const Rect moving_cells =
      needs_movers_alone ? movement_->cells_read(fitted_, view.tracking) : fitted_.mover_cells();
  Rect changed = std::exchange(unlike_resting_, keeps_resting ? moving_cells : all_cells());
  changed.add(unlike_resting_);

  std::int64_t triangles = 0;
  if (!keeps_resting) timeline.clear_depth(depth_, drawn_coding().empty());
  if (keeps_resting && needs_movers_alone) {
    const auto [offset, extent] = whole_cells(moving_cells, params_.size);
    depth_.clear_depth(drawn_coding().empty(), offset, extent);
  }
  if (needs_movers_alone || !keeps_resting) triangles += draw(timeline, geometry, moving, depth_, true);
  if (needs_movers_alone) {
    scope.reset();
    movement_->build(timeline, depth_, fitted_, view, drawn_coding());
    scope.emplace(timeline, "shadow_map");
  }
  if (keeps_resting) triangles += copy_resting(timeline, geometry, resting, changed);
  triangles += draw(timeline, geometry, keeps_resting ? moving : resting, depth_, keeps_resting);
  if (midpoints_) triangles += draw_midpoints(timeline, geometry);
  return triangles;
}

std::int64_t MapLayer::copy_resting(Timeline& timeline, Geometry& geometry,
                                    const std::vector<std::uint32_t>& resting, Rect cells) {
  std::int64_t triangles = 0;
  if (!resting_depth_) resting_depth_ = gl::Texture(depth_.size(), depth_.format());
  if (const Contents wanted = contents_of(resting); wanted != std::exchange(resting_contents_, wanted)) {
    timeline.clear_depth(resting_depth_, drawn_coding().empty());
    triangles = draw(timeline, geometry, resting, resting_depth_, false);
    cells = all_cells();
  }
  const auto [offset, extent] = whole_cells(cells, params_.size);
  depth_.copy_from(resting_depth_, offset, offset, extent);
  return triangles;
}

std::size_t MapLayer::count_triangles(const std::vector<std::uint32_t>& parts) const {
  std::size_t triangles = 0;
  for (const std::uint32_t part : parts) triangles += state_.now.parts[part].mesh->triangles.size();
  return triangles;
}

}  // namespace shadowlab
