// Shadow maps: a service of the core, the same for every technique. Shaders read one through
// glsl/common/shadow_map.glsl.
#pragma once

#include <vector>

#include "render/map_layer.h"

namespace shadowlab {

// One layer, or one for each cascade or face of a cube.
class ShadowMap {
 public:
  ShadowMap(const FrameState& state, std::size_t light, const MapParams& params);

  // Draws what has changed, and returns the number of triangles that took.
  std::int64_t update(Timeline& timeline, Geometry& geometry, const MapView& view);

  void bind(Pass& pass) const;
  const std::vector<MapLayer>& layers() const { return layers_; }
  // Of the first layer.
  const gl::Texture& depth() const { return layers_.front().depth(); }
  const FittedMap& fitted() const { return layers_.front().fitted(); }

 private:
  const Light& light() const { return state_.now.lights[light_]; }
  bool is_cube() const { return light().type == LightType::kPoint; }
  bool any_movement(bool (MovementMap::*test)() const) const;
  std::vector<vec4> lookup_rows(const MapLayer& layer) const;

  const FrameState& state_;
  std::size_t light_;
  MapParams params_;
  gl::Texture depths_;     // An array, if there are several layers.
  gl::Texture comparing_;  // A view of the depths, for `bilinear`.
  gl::Texture movements_;  // The layers' movement maps, if there are several.
  std::vector<MapLayer> layers_;
  std::pair<std::uint64_t, MapView> updated_;
};

}  // namespace shadowlab
