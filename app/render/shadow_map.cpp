#include "render/shadow_map.h"

#include <algorithm>

#include "base/limits.h"

namespace shadowlab {
namespace {

constexpr int kEmptyBorder = 1;  // Texels.
// Resting casters also cost their fill, a floor's above all: about as much as this many triangles.
constexpr std::size_t kTrianglesPerFill = 10'000;

}  // namespace

void MapParams::declare(ParamList& list) {
  list.integer("map_size", size, 16, limits::kImageEdge, "Edge of the shadow map, in texels.");
  list.choice("map_fit", fit, {"stable", "tight", "scene"},
              "What the map covers: the casters over the visible receivers, rounded to coarse steps or "
              "exactly, or the casters over the whole scene.");
  list.flag("map_reuse", reuse,
            "Keep the depth of casters that have not moved instead of drawing them again.");
  list.real("constant_bias", constant_bias, 0, 64, "Depth bias, in texel widths.");
  list.real("slope_bias", slope_bias, 0, 64,
            "Depth bias, in multiples of the receiver's depth change per texel.");
  list.real("normal_offset", normal_offset, 0, 64,
            "Shift of the receiver along its normal, in texel widths.");
  list.flag("receiver_plane", receiver_plane, "Compare each texel with the receiver's plane at that texel.");
}

ShadowMap::ShadowMap(const FrameState& state, std::size_t light, const MapParams& params)
    : state_(state), light_(light), params_(params), depth_(ivec2(params.size), GL_DEPTH_COMPONENT32F) {}

ShadowMap::Contents ShadowMap::contents_of(const std::vector<std::uint32_t>& parts) const {
  Contents contents{fitted_.projection, tracking_};
  contents.parts.reserve(parts.size());
  for (const std::uint32_t part : parts)
    contents.parts.emplace_back(state_.now.parts[part].key, state_.changed_at[part]);
  return contents;
}

std::int64_t ShadowMap::draw(Timeline& timeline, Geometry& geometry, const std::vector<std::uint32_t>& parts,
                             const gl::Texture& target, bool moving) const {
  const MapProjection& projection = fitted_.projection;
  const double texel_to_clip = 2.0 / (params_.size - 2 * kEmptyBorder);
  return geometry.draw_depth(
      Pass(timeline, "shadow_map", "core/depth.frag", "core/depth.vert")
          .define("MAP_PERSPECTIVE", projection.perspective)
          .set("u_window_to_clip", mat2(projection.window_to_texel * texel_to_clip))
          .set("u_clip_offset", vec2((projection.texel_offset - params_.size / 2.0) * texel_to_clip))
          .define("TAG_MOVERS", tracking_ == Tracking::kPenumbrae)
          .set("u_moving", moving)
          .depth_test(target, GL_LESS, true)
          .inset(ivec2(kEmptyBorder)),
      parts, projection.from_world);
}

std::int64_t ShadowMap::update(Timeline& timeline, Geometry& geometry, const MapView& view) {
  // A translucent layer asks for the map that the opaque one has just had.
  if (std::exchange(updated_, {state_.serial, view}) == std::pair(state_.serial, view)) return 0;
  std::optional<Timeline::Scope> scope(std::in_place, timeline, "shadow_map");
  fitted_ = fit_map(state_, state_.now.lights[light_], params_.size, params_.fit, view);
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
  if (tags_suffice) build_movement_map();
  return triangles;
}

std::int64_t ShadowMap::copy_resting(Timeline& timeline, Geometry& geometry,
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

std::size_t ShadowMap::count_triangles(const std::vector<std::uint32_t>& parts) const {
  std::size_t triangles = 0;
  for (const std::uint32_t part : parts) triangles += state_.now.parts[part].mesh->triangles.size();
  return triangles;
}

void ShadowMap::bind(Pass& pass) const {
  const MapProjection& projection = fitted_.projection;
  dmat4 to_texels(projection.window_to_texel);
  to_texels[projection.perspective ? 2 : 3] += dvec4(projection.texel_offset, 0, 0);
  const dmat4 view_to_map = to_texels * projection.from_world * state_.now.camera.to_world();
  const dvec2 texels_per_window = projection.texels_per_window();
  pass.define("MAP_PERSPECTIVE", projection.perspective)
      .define("LIGHT_IS_RECT", fitted_.light_is_rect)
      .define("RECEIVER_PLANE", params_.receiver_plane)
      .define("NORMAL_OFFSET", params_.normal_offset > 0)
      .read("u_map", depth_)
      .set("u_map_reach", fitted_.casters.empty() ? -1e30 : params_.size / 2.0)
      .set("u_texel_to_uv", 1.0 / params_.size)
      .set("u_view_to_map", mat4(view_to_map))
      .set("u_normal_to_map",
           mat3(glm::transpose(glm::inverse(dmat3(view_to_map) * projection.world_per_unit))))
      .set("u_view_to_map_scale", 1 / projection.world_per_unit)
      .set("u_texel_width", 1 / std::min(texels_per_window.x, texels_per_window.y))
      .set("u_bias", vec3(params_.constant_bias, params_.slope_bias, params_.normal_offset))
      .set("u_nearest_caster", fitted_.nearest_caster)
      .set("u_light_texels", vec2(fitted_.light_extent * texels_per_window))
      .set("u_eye_texels", vec2(fitted_.light_offset * texels_per_window))
      .set("u_search_texels",
           vec2((fitted_.light_extent + glm::abs(fitted_.light_offset)) * texels_per_window));
  if (tracking_ != Tracking::kNone) pass.read(*movement_);
}

}  // namespace shadowlab
