// The space in which every point of an area light sees the scene by a shear. No GL.
//
// A place is (u, v) across a window, and a height that rises toward the light: 1 / depth, or minus the depth
// for a directional light. Planes stay planes. The ray from a place toward the light's point p of [-1, 1]²
// moves by p * cone for each unit of height.
#pragma once

#include <vector>

#include "maps/map_fit.h"

namespace shadowlab::grid {

// Parts, with their bounds as the light's centre sees them: window coordinates and depths.
struct Casters {
  std::vector<std::uint32_t> parts;
  std::vector<Box> bounds;

  void add(std::uint32_t part, const Box& box);
  Rect outline() const;
  Casters within(const Rect& window) const;
};

// The casters of one frame, sorted by whether they have moved lately.
struct Survey {
  Survey(const FrameState& state, std::size_t frames_to_rest, const Light& light, bool all_move, int map_size,
         const MapRegion& region);

  Rect wanted;  // The window that holds all that can shadow a visible surface.
  Rect around;  // The casters' bounds hold within it.
  Casters still;
  Casters moving;
  double farthest = 0;  // The depth of the farthest receiver in that window.
  double scene_end = 0;
  std::vector<float> texel_pixels;  // As a FittedMap's.
};

struct Volume {
  Volume() = default;
  // With `sheared`, the window has room for the casters as any point of the light sees them.
  Volume(const Light& light, const Casters& casters, Rect wanted, int map_size, bool sheared);

  // With no caster, it still tells which surfaces face the light.
  static Volume bare(const Light& light);

  double height_at(double depth) const;
  // Of bounds in a Casters.
  Box place(const Box& bounds) const;
  // Around their uv in the maps from all points of the light.
  Rect seen_from_any_point(const Box& bounds) const;
  // From the world to homogeneous (u, v, height).
  dmat4 from_world() const { return from_local * to_local; }

  bool perspective = true;
  dmat4 to_local{1};  // Affine, and small enough for floats.
  dmat4 from_local{1};
  Rect window;
  double top = 1;  // The depths at heights 1 and, unless in perspective, 0.
  double bottom = 0;
  dvec2 cone{0};
  double pivot = 0;         // The height that no shear moves.
  double texel_height = 0;  // A texel's width as a height; in perspective, at height 1.
  double uv_per_unit = 0;   // Of the world's length; likewise.
};

}  // namespace shadowlab::grid
