// Where moving casters lie in a shadow map (Schwärzler et al. 2013, section 3.2). Shaders read it
// through glsl/common/movement.glsl.
#pragma once

#include <vector>

#include "render/map_fit.h"
#include "render/pass.h"

namespace shadowlab {

class MovementMap {
 public:
  explicit MovementMap(int map_size);

  // Starts a map, and notes where the casters that have just begun to move lay before.
  void begin(const FrameState& state, const FittedMap& fitted);
  // Makes a depth pass also mark each fragment that it draws, whether it is hidden or not.
  void mark_with(Pass& depth_pass);
  // After that pass: spreads the marks up the pyramid.
  void finish(Timeline& timeline) const;

  void bind(Pass& pass) const;

 private:
  gl::Texture marks_;  // One cell for each square of kCellTexels.
  // A cell of any level is set if there is a mark in it or in one of its eight neighbours.
  gl::Texture pyramid_;
  std::vector<gl::Texture> levels_;
  bool has_marks_ = false;
  Rect vacated_;  // In texels.
};

}  // namespace shadowlab
