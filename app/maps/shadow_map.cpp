#include "maps/shadow_map.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/error.h"
#include "maps/map_advice.h"
#include "maps/map_bounds.h"
#include "maps/map_layer.h"
#include "maps/near_plane.h"
#include "maps/virtual_pages.h"

namespace shadowlab {

ShadowMap::ShadowMap(const FrameState& state, std::size_t light, const MapParams& params, bool splits_cones)
    : state_(state),
      light_(light),
      params_(params),
      splits_cone_(splits_cones && this->light().has_wide_cone()),
      near_(std::make_unique<NearPlane>(params.near)) {
  const ivec2 size(params.size);
  const int count = layout().layers();
  if (count > 1) depths_ = gl::Texture::array(size, GL_DEPTH_COMPONENT32F, count);
  layers_.reserve(count);
  for (int i = 0; i < count; ++i) {
    layers_.emplace_back(state, params,
                         depths_ ? depths_.layer_view(i) : gl::Texture(size, GL_DEPTH_COMPONENT32F),
                         [this, i]() -> const gl::Texture& { return linear().layers[i]; });
  }
  if (!params.bilinear) return;
  comparing_ = stored().comparing_view();
  if (this->light().type != LightType::kDirectional && params.depth != MapDepth::kMidpoint)
    comparing_.set(GL_TEXTURE_COMPARE_FUNC, GL_GEQUAL);  // It holds inverse depths.
}

ShadowMap::~ShadowMap() = default;

const gl::Texture& ShadowMap::depth() const {
  return layers_.front().depth();
}

const FittedMap& ShadowMap::fitted() const {
  return layers_.front().fitted();
}

const gl::Texture& ShadowMap::stored() const {
  return depths_ ? depths_ : layers_.front().stored().texture;
}

const Light& ShadowMap::light() const {
  return state_.now.lights[light_];
}

MapLayout ShadowMap::layout() const {
  return {state_, light_, params_.cascades, splits_cone_, updated_.second};
}

std::vector<Advice> ShadowMap::advice() const {
  if (pages_) return advice_on_pool(*pages_, params_.pages);
  std::vector<float> texel_pixels;
  for (const MapLayer& layer : layers_)
    std::ranges::copy(layer.fitted().texel_pixels, std::back_inserter(texel_pixels));
  return advice_on_texels(texel_pixels, params_.size, layout());
}

const ShadowMap::Linear& ShadowMap::linear() const {
  if (linear_) return *linear_;
  warn_once("linear map",
            "a technique reads the shadow map as a linear texture, so its casters are drawn twice and its "
            "times are too high. map_depth_at() in GLSL and MapLayer::stored() in C++ avoid that");
  const auto count = static_cast<int>(layers_.size());
  Linear made{gl::Texture::array(size(), GL_DEPTH_COMPONENT32F, depths_ ? count : 0)};
  made.comparing = made.depths.comparing_view();
  for (int i = 0; i < count; ++i) made.layers.push_back(made.depths.layer_view(i));
  made.revisions.resize(count);
  linear_ = std::move(made);
  update_linear();
  return *linear_;
}

std::int64_t ShadowMap::update_linear() const {
  std::int64_t triangles = 0;
  for (std::size_t i = 0; linear_ && i < layers_.size(); ++i) {
    if (std::exchange(linear_->revisions[i], layers_[i].revision()) != layers_[i].revision())
      triangles += layers_[i].draw_linear(*timeline_, *geometry_, linear_->layers[i]);
  }
  return triangles;
}

std::int64_t ShadowMap::update(Timeline& timeline, Geometry& geometry, const MapView& view) {
  // A translucent layer and the opaque one ask for the same map.
  if (std::exchange(updated_, {state_.serial, view}) == std::pair(state_.serial, view)) return 0;
  timeline_ = &timeline;
  geometry_ = &geometry;
  const auto count = static_cast<int>(layers_.size());
  if (params_.projection == Projection::kVirtual && !pages_)
    pages_ = std::make_unique<VirtualPages>(timeline.device(), state_, params_, count);
  std::int64_t triangles = 0;
  const MapLayout layout = this->layout();
  has_new_window_ = false;
  double near = 0;
  // Maps from several points of the light each hold their own casters, and are right together.
  if (view.light_offset == dvec2(0)) {
    const TimedScope scope(timeline, "shadow_map");
    near = near_->distance(state_, layout);
  }
  for (int i = 0; i < count; ++i) {
    MapRegion region = layout.region_of(i);
    region.near = near;
    region.paged = pages_ != nullptr;
    region.warped = params_.projection == Projection::kLispsm;
    const MapProjection before = layers_[i].fitted().projection;
    triangles += layers_[i].update(timeline, geometry, layout.light_of(i), layout.view_of_layers(), region);
    has_new_window_ = has_new_window_ || layers_[i].fitted().projection != before;
  }
  if (pages_) triangles += pages_->update(timeline, geometry, layers_, layout);
  if (count > 1 && any_movement(&MovementMap::is_built)) {
    const TimedScope scope(timeline, "movement_map");
    for (int i = 0; i < count; ++i) layers_[i].movement()->copy_to(movements_, i, count, view.tracking);
  }
  if (has_bounds()) {
    if (!bounds_) bounds_ = std::make_unique<MapBounds>(params_.size, count, count > 1);
    bounds_->update(timeline, layers_, view.margin);
  }
  return triangles + update_linear();
}

// Pages show casters that slip between the coarsest texels.
bool ShadowMap::has_bounds() const {
  const MapView& view = updated_.second;
  return view.bounds && view.rotation == 0 && !pages_;
}

bool ShadowMap::any_movement(bool (MovementMap::*test)() const) const {
  return updated_.second.tracking != Tracking::kNone &&
         std::ranges::any_of(layers_, [&](const MapLayer& layer) { return (layer.movement()->*test)(); });
}

// In the order in which glsl/common/map_layers.glsl names them.
std::vector<vec4> ShadowMap::lookup_rows(const MapLayer& layer) const {
  const FittedMap& fitted = layer.fitted();
  const MapProjection& projection = fitted.projection;
  dmat4 to_texels(projection.window_to_texel);
  to_texels[projection.perspective ? 2 : 3] += dvec4(projection.texel_offset, 0, 0);
  const dmat4 view_to_map = to_texels * projection.from_world * state_.now.camera.to_world();
  const dmat4 position = glm::transpose(view_to_map);
  const dmat3 normal = glm::transpose(glm::inverse(dmat3(view_to_map) * projection.world_per_unit));
  const dvec2 texels = projection.texels_per_window();
  std::vector<vec4> rows{position[0],
                         position[1],
                         position[2],
                         {normal[0], 1 / projection.world_per_unit},
                         {normal[1], 1 / std::min(texels.x, texels.y)},
                         {normal[2], fitted.nearest_caster},
                         {fitted.light_extent * texels, fitted.light_offset * texels},
                         {(fitted.light_extent + glm::abs(fitted.light_offset)) * texels,
                          fitted.casters.empty() ? -1e30 : params_.size / 2.0, layer.is_tagged() ? 1 : 0}};
  const std::array<vec4, 3> movement =
      layer.movement() != nullptr ? layer.movement()->lookup_rows() : std::array<vec4, 3>{};
  rows.insert(rows.end(), movement.begin(), movement.end());
  if (params_.projection != Projection::kLispsm) return rows;
  for (const dmat3& matrix : {projection.warp, glm::inverse(projection.warp)}) {
    for (int column = 0; column < 3; ++column) rows.emplace_back(matrix[column], 0);
  }
  return rows;
}

void ShadowMap::bind(Pass& pass) const {
  std::vector<vec4> table;
  for (const MapLayer& layer : layers_) {
    const std::vector<vec4> rows = lookup_rows(layer);
    table.insert(table.end(), rows.begin(), rows.end());
  }
  pass.define("MAP_PERSPECTIVE", fitted().projection.perspective)
      .define("MAP_WARPED", params_.projection == Projection::kLispsm)
      .define("LIGHT_IS_RECT", light().type == LightType::kRect)
      .define("RECEIVER_PLANE", params_.receiver_plane)
      .define("NORMAL_OFFSET", params_.normal_offset > 0)
      .read("u_stored_map", stored())
      .read(layers_.front().stored().coding)
      .read_if_used("u_map", [this]() -> const gl::Texture& { return linear().depths; })
      .read_if_used("u_comparing_map", [this]() -> const gl::Texture& { return linear().comparing; })
      .set_array("u_map_table", table)
      .set("u_texel_to_uv", 1.0 / params_.size)
      .set("u_light_axis", vec2(glm::normalize(fitted().projection.window_to_texel[0])))
      .set("u_bias", vec3(params_.constant_bias, params_.slope_bias, params_.normal_offset));
  if (comparing_) pass.define("MAP_BILINEAR").read("u_comparing_stored_map", comparing_);

  if (depths_) pass.define(fmt::format("MAP_LAYERS {}", layers_.size())).read(layout());
  if (pages_) pass.read(*pages_);
  if (has_bounds()) pass.read(*bounds_);

  pass.define("HAS_VACATED", any_movement(&MovementMap::has_vacated));
  if (!any_movement(&MovementMap::is_built)) return;
  pass.define(updated_.second.tracking == Tracking::kPyramid ? "MOVER_PYRAMID" : "MOVER_REACH")
      .read("u_movement", depths_ ? movements_ : layers_.front().movement()->texture());
}

}  // namespace shadowlab
