// One depth texture of a shadow map, and what keeps it up to date at the least cost.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "gpu/geometry.h"
#include "maps/map_params.h"
#include "maps/map_regions.h"
#include "maps/movement_map.h"

namespace shadowlab {

class MapLayer {
 public:
  // `linear` gives depth().
  MapLayer(const FrameState& state, const MapParams& params, gl::Texture target,
           std::function<const gl::Texture&()> linear);

  // Draws what has changed, and returns the number of triangles that took.
  std::int64_t update(Timeline& timeline, Geometry& geometry, const Light& light, const MapView& view,
                      const MapRegion& region);

  // The same as linear depths, idle parts included. It returns the number of triangles too.
  std::int64_t draw_linear(Timeline& timeline, Geometry& geometry, const gl::Texture& target) const;

  // The depths as they were drawn.
  StoredDepths stored(std::string sampler = "") const;
  // Linear depths. Asking for them has the casters drawn a second time from then on, which stored() does not.
  const gl::Texture& depth() const { return linear_(); }
  // Whether the last bit of the stored depths tells movers from other casters.
  bool is_tagged() const { return is_tagged_; }
  const FittedMap& fitted() const { return fitted_; }
  // Null if it has never been asked to track movers.
  const MovementMap* movement() const { return movement_ ? &*movement_ : nullptr; }
  DepthCoding drawn_coding() const;
  // False for a part that casts no shadow, and for an idle one that no lookup needs.
  bool draws(std::uint32_t part) const;
  // Rises whenever the depths are drawn.
  std::uint64_t revision() const { return revision_; }

 private:
  // What a depth texture shows.
  struct Contents {
    MapProjection projection;
    bool is_tagged;
    std::vector<std::pair<std::uint64_t, std::uint64_t>>
        parts;  // Each one's key, and the serial of its pose.
    bool operator==(const Contents&) const = default;
  };

  Pass caster_pass(Timeline& timeline, const char* fragment_shader) const;
  std::int64_t draw_midpoints(Timeline& timeline, Geometry& geometry) const;
  std::int64_t draw(Timeline& timeline, Geometry& geometry, const std::vector<std::uint32_t>& parts,
                    const gl::Texture& target, bool moving) const;
  // Only into these cells, unless the resting casters have changed.
  std::int64_t copy_resting(Timeline& timeline, Geometry& geometry, const std::vector<std::uint32_t>& resting,
                            Rect cells);
  Rect all_cells() const { return {dvec2(0), dvec2(params_.size)}; }
  Contents contents_of(const std::vector<std::uint32_t>& parts) const;
  std::size_t count_triangles(const std::vector<std::uint32_t>& parts) const;

  const FrameState& state_;
  MapParams params_;
  FittedMap fitted_;
  gl::Texture depth_;
  gl::Texture midpoints_;
  gl::Texture resting_depth_;  // The casters that did not move. Made when the first one does.
  Rect unlike_resting_;        // The cells in which depth_ may differ from that.
  std::optional<MovementMap> movement_;
  std::function<const gl::Texture&()> linear_;
  bool is_tagged_ = false;
  bool draws_idle_ = false;
  std::uint64_t revision_ = 0;
  std::optional<Contents> contents_;
  std::optional<Contents> resting_contents_;
};

}  // namespace shadowlab
