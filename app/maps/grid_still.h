// What is kept of the casters that rest: their maps, and bounds that settle most pixels with one lookup.
#pragma once

#include "maps/grid_heights.h"
#include "maps/light_grid.h"

namespace shadowlab::grid {

class StillCasters {
 public:
  // It shares the budgets with so many layers, itself among them.
  StillCasters(const GridParams& params, int layers);

  using Change = LightGrid::Change;

  // Mends the maps or starts again if the casters or the view need it, or else adds maps.
  Change update(const Layer& frame, const Survey& survey);
  void forget() {
    poses_.clear();
    credit_ = kMostCredit;
  }

  // In this frame.
  bool casts() const { return casts_; }
  const HeightMaps& maps() const { return maps_; }
  void bind(Pass& pass) const;

 private:
  using Poses =
      std::vector<std::pair<std::uint64_t, std::uint64_t>>;  // Each part's key, and its last change.

  // In grids. Work that must not wait is paid for from a credit, which grows as fast as a grid is filled.
  static constexpr double kMostCredit = 2;

  bool spend(double grids);
  // Draws the maps again around the casters that have come or gone, if that will do and can be paid for.
  bool mend(const Layer& frame, const Casters& casters);
  static Poses poses_of(const FrameState& state, const Casters& casters);
  int grid_for(const FrameState& state, const Casters& casters, const Volume& volume) const;
  int levels_for(double farthest) const;
  void build_bounds(const Layer& frame, const Survey& survey);

  GridParams params_;
  int layers_;
  bool has_bounds_;
  HeightMaps maps_;
  Rect window_;
  Poses poses_;                    // Of those in the window.
  std::vector<Box> drawn_bounds_;  // Theirs.
  Poses all_poses_;
  double credit_ = kMostCredit;
  bool casts_ = false;
  gl::Texture pyramid_;  // The greatest and least height in each cell of the centre's map.
  std::vector<gl::Texture> levels_;
  int first_level_ = 0;       // The one whose cells are those of the bounds.
  double bounded_depth_ = 0;  // The bounds hold for receivers up to it.
  gl::Texture bounds_;        // See glsl/core/grid_bounds.frag.
};

}  // namespace shadowlab::grid
