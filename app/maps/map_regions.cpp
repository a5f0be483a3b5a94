#include "maps/map_regions.h"

#include <algorithm>
#include <cmath>

#include "gpu/pass.h"
#include "maps/map_receivers.h"

namespace shadowlab {
namespace {

dmat3 cube_axes(const Light& light) {
  return light.has_cone() ? light.axes() : dmat3(1);
}

// A sphere is a disk from every side. Points of a disk that are given such heights are even on all of those,
// since they are even on a sphere in four dimensions.
dvec3 point_in_ball(double radius, const MapView& view) {
  const dvec2& point = view.light_offset;
  if (point == dvec2(0)) return dvec3(0);
  const double phase = view.light_phase.value_or(glm::dot(point / radius, dvec2(37.1, 59.7)));
  return {point.x,
          std::sqrt(std::max(radius * radius - glm::dot(point, point), 0.0)) * std::cos(2 * kPi * phase),
          point.y};
}

}  // namespace

std::vector<double> practical_splits(const Camera& camera, const CascadeParams& params) {
  // Fitted planes change in every frame, and the cascades must not.
  constexpr double kLeastNearShare = 1.0 / 4096;
  const double far = params.distance > 0 ? params.distance : round_up(camera.far, 2);
  const double near = std::clamp(round_up(camera.near, 1), kLeastNearShare * far, far / 2);
  std::vector<double> splits;
  for (int i = 1; i <= params.count; ++i) {
    const double share = static_cast<double>(i) / params.count;
    splits.push_back(glm::mix(glm::mix(near, far, share), near * std::pow(far / near, share), params.lambda));
  }
  return splits;
}

Bounds<1> cascade_depths(const Camera& camera, const CascadeParams& params, int cascade) {
  const std::vector<double> splits = practical_splits(camera, params);
  using Depth = Bounds<1>::Point;
  return {Depth(cascade > 0 ? splits[cascade - 1] * (1 - params.blend) : 0), Depth(splits[cascade])};
}

Light cube_face(const Light& light, int face) {
  const dmat3 axes = cube_axes(light);
  Light disk = light;
  disk.type = LightType::kDisk;
  disk.radius = light.type == LightType::kRect ? glm::length(light.half_extent()) : light.half_extent().x;
  disk.fov = 90;
  disk.target = light.position + (face % 2 == 0 ? 1.0 : -1.0) * axes[face / 2];
  disk.up = axes[face / 2 == 1 ? 2 : 1];
  return disk;
}

MapLayout::MapLayout(const FrameState& state, std::size_t light, const CascadeParams& cascades,
                     bool splits_cone, const MapView& view)
    : camera_(state.now.camera),
      light_(state.now.lights[light]),
      cascades_(cascades),
      view_(view),
      is_cube_(light_.type == LightType::kPoint || (splits_cone && light_.has_cone())) {
  if (const SeenSurfaces* seen = seen_in(state)) {
    camera_.far = std::min(camera_.far, seen->depths.max.x);
    camera_.near = std::min(seen->depths.min.x, camera_.far / 2);
  }
  if (light_.type == LightType::kPoint) {
    eye_offset_ = point_in_ball(light_.radius, view);
  } else if (is_cube_) {
    eye_offset_ = light_.axes() * dvec3(view.light_offset, 0);
  }
}

int MapLayout::layers() const {
  return !is_cube_ ? cascades_.count : light_.has_cone() ? kCubeFaces - 1 : kCubeFaces;
}

Light MapLayout::light_of(int layer) const {
  if (!is_cube_) return light_;
  Light face = cube_face(light_, layer);
  face.position += eye_offset_;
  face.target += eye_offset_;
  face.radius += glm::length(eye_offset_);
  return face;
}

MapView MapLayout::view_of_layers() const {
  MapView view = view_;
  if (is_cube_) view.light_offset = dvec2(0);
  return view;
}

MapRegion MapLayout::region_of(int layer) const {
  MapRegion region{.is_cube_face = is_cube_};
  if (is_cube_ && light_.has_cone()) region.lit_side = dvec4(0, 0, 1, 0) * light_.from_world();
  if (!is_cube_ && (cascades_.count > 1 || cascades_.distance > 0))
    region.depths = cascade_depths(camera_, cascades_, layer);
  return region;
}

void MapLayout::bind(Pass& pass) const {
  if (!is_cube_) {
    vec4 splits(std::numeric_limits<float>::max());
    const std::vector<double> ends = practical_splits(camera_, cascades_);
    for (int i = 0; i + 1 < cascades_.count; ++i) splits[i] = static_cast<float>(ends[i]);
    pass.define("MAP_CASCADES").set("u_splits", splits).set("u_cascade_blend", cascades_.blend);
    return;
  }
  const dmat3 to_view(camera_.from_world());
  const dmat3 axes = to_view * light_.axes();
  pass.define("MAP_CUBE")
      .define("LIGHT_IS_FLAT", light_.has_cone())
      .set("u_view_to_cube", mat4(dmat4(glm::transpose(cube_axes(light_))) *
                                  translation(-light_.position - eye_offset_) * camera_.to_world()))
      .set("u_view_light_x", vec4(axes[0], 1) * static_cast<float>(light_.half_extent().x))
      .set("u_view_light_y", vec3(axes[1] * light_.half_extent().y))
      .set("u_view_eye_offset", vec3(to_view * eye_offset_));
}

}  // namespace shadowlab
