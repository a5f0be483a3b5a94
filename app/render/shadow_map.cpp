#include "render/shadow_map.h"

#include <algorithm>

#include "base/limits.h"

namespace shadowlab {
namespace {

void clear_depth(Timeline& timeline, const gl::Texture& depth) {
  const float farthest = 1;
  glDisable(GL_SCISSOR_TEST);
  glDepthMask(GL_TRUE);
  glClearNamedFramebufferfv(timeline.framebuffer({{}, &depth}), GL_DEPTH, 0, &farthest);
}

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
  Contents contents{fitted_.projection};
  contents.parts.reserve(parts.size());
  for (const std::uint32_t part : parts) contents.parts.emplace_back(part, state_.changed_at[part]);
  return contents;
}

Pass ShadowMap::depth_pass(Timeline& timeline, const gl::Texture& target) const {
  const MapProjection& projection = fitted_.projection;
  const double texel_to_clip = 2.0 / params_.size;
  Pass pass(timeline, "shadow_map", "core/depth.frag", "core/depth.vert");
  pass.define("MAP_PERSPECTIVE", projection.perspective)
      .set("u_window_to_clip", mat2(projection.window_to_texel * texel_to_clip))
      .set("u_clip_offset", vec2(projection.texel_offset * texel_to_clip - 1.0))
      .depth_test(target, GL_LESS, true);
  return pass;
}

std::int64_t ShadowMap::update(Timeline& timeline, Geometry& geometry, const MapView& view) {
  tracks_movement_ = view.track_movement;
  if (tracks_movement_ && !movement_) movement_.emplace(params_.size);
  const std::int64_t triangles = draw(timeline, geometry, view);
  if (tracks_movement_) movement_->finish(timeline);
  return triangles;
}

std::int64_t ShadowMap::draw(Timeline& timeline, Geometry& geometry, const MapView& view) {
  const Timeline::Scope scope(timeline, "shadow_map");
  fitted_ = fit_map(state_, state_.now.lights[light_], params_.size, params_.fit, view);
  if (tracks_movement_) movement_->begin(state_, fitted_);
  const bool same_window = params_.reuse && contents_ && contents_->projection == fitted_.projection;
  Contents contents = contents_of(fitted_.casters);
  const bool is_current = same_window && contents == *contents_;
  contents_ = std::move(contents);

  std::vector<std::uint32_t> resting;
  std::vector<std::uint32_t> moving;
  for (const std::uint32_t part : fitted_.casters) (state_.moved(part) ? moving : resting).push_back(part);
  const bool marks = tracks_movement_ && !moving.empty();
  if (is_current && !marks) return 0;

  const dmat4& to_map = fitted_.projection.from_world;
  std::int64_t triangles = 0;
  const auto draw_resting = [&](const gl::Texture& target) {
    clear_depth(timeline, target);
    triangles += geometry.draw_depth(depth_pass(timeline, target), resting, to_map);
  };

  // A window that has just changed may well change again, so the resting casters are not kept then.
  if (same_window && !moving.empty() && !resting.empty()) {
    if (!resting_depth_) resting_depth_ = gl::Texture(depth_.size(), depth_.format());
    Contents wanted = contents_of(resting);
    if (wanted != resting_contents_) draw_resting(resting_depth_);
    resting_contents_ = std::move(wanted);
    depth_.copy_from(resting_depth_);
  } else {
    draw_resting(depth_);
  }
  Pass pass = depth_pass(timeline, depth_);
  if (marks) movement_->mark_with(pass);
  return triangles + geometry.draw_depth(pass, moving, to_map);
}

void ShadowMap::bind(Pass& pass) const {
  const MapProjection& projection = fitted_.projection;
  const dmat4 view_to_map = projection.from_world * state_.now.camera.to_world();
  const dvec2 texels_per_window(glm::length(projection.window_to_texel[0]),
                                glm::length(projection.window_to_texel[1]));
  pass.define("MAP_PERSPECTIVE", projection.perspective)
      .define("LIGHT_IS_RECT", state_.now.lights[light_].type == LightType::kRect)
      .define("RECEIVER_PLANE", params_.receiver_plane)
      .read("u_map", depth_)
      .set("u_map_size", fitted_.casters.empty() ? 0 : params_.size)
      .set("u_view_to_map", mat4(view_to_map))
      .set("u_normal_to_map",
           mat3(glm::transpose(glm::inverse(dmat3(view_to_map) * projection.world_per_unit))))
      .set("u_view_to_map_scale", 1 / projection.world_per_unit)
      .set("u_window_to_texel", mat2(projection.window_to_texel))
      .set("u_texel_offset", vec2(projection.texel_offset))
      .set("u_slope_to_texel", mat2(glm::transpose(glm::inverse(projection.window_to_texel))))
      .set("u_texel_width", 1 / std::min(texels_per_window.x, texels_per_window.y))
      .set("u_bias", vec3(params_.constant_bias, params_.slope_bias, params_.normal_offset))
      .set("u_nearest_caster", fitted_.nearest_caster)
      .set("u_nearest_blocker_share", kNearestBlockerShare)
      .set("u_light_texels", vec2(fitted_.light_extent * texels_per_window))
      .set("u_eye_texels", vec2(fitted_.light_offset * texels_per_window));
  if (tracks_movement_) pass.define("TRACKS_MOVEMENT").read(*movement_);
}

}  // namespace shadowlab
