// Shadow maps: a service of the core, the same for every technique. Shaders read one through
// glsl/common/shadow_map.glsl.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "gpu/pass.h"
#include "maps/map_params.h"

namespace shadowlab {

struct Advice;
struct FittedMap;
class FrameState;
class Geometry;
struct Light;
class MapBounds;
class MapLayer;
class MapLayout;
class MovementMap;
class NearPlane;
class VirtualPages;

// One layer, or one for each cascade or face of a cube.
class ShadowMap {
 public:
  // With `splits_cones`, a very wide cone gets faces of a cube.
  ShadowMap(const FrameState& state, std::size_t light, const MapParams& params, bool splits_cones = false);
  ~ShadowMap();
  ShadowMap(const ShadowMap&) = delete;  // Its layers keep its address.
  ShadowMap& operator=(const ShadowMap&) = delete;

  // Draws what has changed, and returns the number of triangles that took.
  std::int64_t update(Timeline& timeline, Geometry& geometry, const MapView& view);

  void bind(Pass& pass) const;
  // For a pass over each layer; see maps/map_layer.h.
  const std::vector<MapLayer>& layers() const { return layers_; }
  ivec2 size() const { return ivec2(params_.size); }
  // Of the first layer. MapLayer says what depth() costs.
  const gl::Texture& depth() const;
  const FittedMap& fitted() const;
  // Whether the last update changed what any layer covers.
  bool has_new_window() const { return has_new_window_; }
  // On the last update; see maps/map_advice.h.
  std::vector<Advice> advice() const;

 private:
  // A second map, made when a technique first asks for linear depths as a texture.
  struct Linear {
    gl::Texture depths;  // An array, if there are several layers.
    gl::Texture comparing;
    std::vector<gl::Texture> layers;
    std::vector<std::uint64_t> revisions;
  };

  const Linear& linear() const;
  std::int64_t update_linear() const;
  const gl::Texture& stored() const;
  const Light& light() const;
  MapLayout layout() const;
  bool has_bounds() const;
  bool any_movement(bool (MovementMap::*test)() const) const;
  std::vector<vec4> lookup_rows(const MapLayer& layer) const;

  const FrameState& state_;
  std::size_t light_;
  MapParams params_;
  bool splits_cone_;
  bool has_new_window_ = false;
  gl::Texture depths_;     // An array, if there are several layers.
  gl::Texture comparing_;  // A view of the depths, for `bilinear`.
  gl::Texture movements_;  // The layers' movement maps, if there are several.
  std::vector<MapLayer> layers_;
  std::unique_ptr<NearPlane> near_;
  std::unique_ptr<VirtualPages> pages_;
  std::unique_ptr<MapBounds> bounds_;
  std::pair<std::uint64_t, MapView> updated_;
  Timeline* timeline_ = nullptr;  // Of the last update.
  Geometry* geometry_ = nullptr;
  mutable std::optional<Linear> linear_;
};

}  // namespace shadowlab
