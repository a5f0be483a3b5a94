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
  // From a shadow map that holds the moving casters alone, so that no still one hides them.
  void build(Timeline& timeline, const gl::Texture& movers);

  void bind(Pass& pass) const;

 private:
  gl::Texture cells_;  // The nearest mover's depth in each square of a few texels.
  // A cell of any level holds the nearest depth in it and in its eight neighbours.
  gl::Texture pyramid_;
  std::vector<gl::Texture> levels_;
  bool has_movers_ = false;
  Rect vacated_;  // In texels.
};

}  // namespace shadowlab
