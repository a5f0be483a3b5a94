// Where moving casters lie in a shadow map (Schwärzler et al. 2013, section 3.2). Shaders read it
// through glsl/common/movement.glsl.
#pragma once

#include <array>
#include <vector>

#include "maps/map_fit.h"
#include "maps/stored_depth.h"

namespace shadowlab {

class MovementMap {
 public:
  explicit MovementMap(int map_size) : map_size_(map_size) {}

  // Starts a map, and notes where the casters that have just begun to move lay before.
  void begin(const FrameState& state, const FittedMap& fitted);
  // From a shadow map that holds the movers alone, at least in the cells_read().
  void build(Timeline& timeline, const gl::Texture& movers, const FittedMap& fitted, const MapView& view,
             const DepthCoding& coding = {});
  Rect cells_read(const FittedMap& fitted, Tracking tracking) const;

  // Of this frame. It is not built if nothing moved.
  bool is_built() const { return built_ != Tracking::kNone; }
  bool has_vacated() const { return !vacated_.empty(); }
  const gl::Texture& texture() const { return built_ == Tracking::kPyramid ? pyramid_ : reach_[0]; }
  // Into one of `count` layers of an array, which is made if need be.
  void copy_to(gl::Texture& layers, int layer, int count, Tracking tracking) const;
  // Its part of glsl/common/map_layers.glsl's table.
  std::array<vec4, 3> lookup_rows() const;

 private:
  // Draws over these cells of the shadow map, and fills the rest.
  void draw_over(const Rect& cells, Pass& pass, const gl::Texture& target, float elsewhere) const;
  void build_pyramid(Timeline& timeline, const FittedMap& fitted, const MapView& view);
  void spread_penumbrae(Timeline& timeline, const FittedMap& fitted, const MapView& view);

  int map_size_;
  int cell_texels_ = 1;
  gl::Texture cells_;  // The nearest mover's depth in each square of a few texels.
  // A cell of any level holds the nearest depth in it and in its eight neighbours.
  gl::Texture pyramid_;
  std::vector<gl::Texture> levels_;
  std::array<gl::Texture, 2> reach_;  // See core/movement_reach.frag. The first holds the result.
  dvec2 reach_rise_{0};               // Per texel.
  double reach_margin_ = 0;
  Tracking built_ = Tracking::kNone;  // In this frame; none if nothing moved.
  int top_level_ = 0;                 // Of those built in this frame.
  Rect vacated_;
};

}  // namespace shadowlab
