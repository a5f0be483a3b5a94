// Shadow maps of one Volume, from the light's centre and from a grid of points on it.
#pragma once

#include "gpu/geometry.h"
#include "maps/grid_volume.h"

namespace shadowlab::grid {

// One cascade or cube face in one frame, and what its maps are drawn with.
struct Layer {
  Timeline& timeline;
  Geometry& geometry;
  const FrameState& state;
  Light light;
  bool is_square;  // Whether the light may fill the square around it.
  std::int64_t& triangles;
};

// How far taps reach beyond a penumbra, in texels; bounds allow for it.
constexpr double kMarginTexels = 1;

class HeightMaps {
 public:
  explicit HeightMaps(int size) : size_(size) {}

  // Forgets every map, and draws the centre's. A `grid` of 1 has no other.
  void start(const Layer& frame, const Volume& volume, int grid, std::span<const std::uint32_t> parts);
  void draw_next(const Layer& frame, std::span<const std::uint32_t> parts);
  // Draws a rectangle of each map that there is again. `parts` are all that reach into it.
  void mend(const Layer& frame, const Rect& uv, std::span<const std::uint32_t> parts) const;
  int count() const { return grid_ > 1 ? 1 + grid_ * grid_ : 1; }
  bool is_complete() const { return drawn_ == count(); }

  bool has_grid() const { return drawn_ > 1; }

  int size() const { return size_; }
  const Volume& volume() const { return volume_; }
  const gl::Texture& centre() const { return layers_.front(); }
  // As the Maps of glsl/common/light_grid.glsl with this name.
  void bind(Pass& pass, const std::string& name) const;

 private:
  void draw(const Layer& frame, int map, std::span<const std::uint32_t> parts, ivec2 offset,
            ivec2 extent) const;

  int size_;
  Volume volume_;
  int grid_ = 1;
  int drawn_ = 0;
  gl::Texture heights_;  // 0 where there is no caster, as on the outermost texels.
  std::vector<gl::Texture> layers_;
};

}  // namespace shadowlab::grid
