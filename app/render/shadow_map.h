// Shadow maps: a service of the core, the same for every technique. Shaders read one through
// glsl/common/shadow_map.glsl.
#pragma once

#include <optional>
#include <vector>

#include "render/geometry.h"
#include "render/map_fit.h"
#include "render/movement_map.h"
#include "render/params.h"

namespace shadowlab {

// Biases are in texels, measured at the receiver, so they mean the same at any scale.
struct MapParams {
  int size = 1024;
  Fit fit = Fit::kStable;
  bool reuse = true;
  double constant_bias = 1;
  double slope_bias = 0.25;
  double normal_offset = 0;
  bool receiver_plane = true;

  void declare(ParamList& list);
};

class ShadowMap {
 public:
  ShadowMap(const FrameState& state, std::size_t light, const MapParams& params);

  // Draws what has changed, and returns the number of triangles that took.
  std::int64_t update(Timeline& timeline, Geometry& geometry, const MapView& view);

  void bind(Pass& pass) const;
  const gl::Texture& depth() const { return depth_; }
  const FittedMap& fitted() const { return fitted_; }

 private:
  // What a depth texture shows.
  struct Contents {
    MapProjection projection;
    Tracking tracking;
    std::vector<std::pair<std::uint64_t, std::uint64_t>>
        parts;  // Each one's key, and the serial of its pose.
    bool operator==(const Contents&) const = default;
  };

  std::int64_t draw(Timeline& timeline, Geometry& geometry, const std::vector<std::uint32_t>& parts,
                    const gl::Texture& target, bool moving) const;
  std::int64_t copy_resting(Timeline& timeline, Geometry& geometry,
                            const std::vector<std::uint32_t>& resting);
  Contents contents_of(const std::vector<std::uint32_t>& parts) const;
  std::size_t count_triangles(const std::vector<std::uint32_t>& parts) const;

  const FrameState& state_;
  std::size_t light_;
  MapParams params_;
  FittedMap fitted_;
  gl::Texture depth_;
  gl::Texture resting_depth_;  // The casters that did not move. Made when the first one does.
  std::optional<MovementMap> movement_;
  Tracking tracking_ = Tracking::kNone;
  bool has_tags_ = false;
  std::pair<std::uint64_t, MapView> updated_;
  std::optional<Contents> contents_;
  std::optional<Contents> resting_contents_;
};

}  // namespace shadowlab
