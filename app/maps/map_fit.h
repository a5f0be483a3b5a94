// Fits a shadow map's window to the casters and the visible receivers. No GL.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "gpu/frame_state.h"
#include "maps/map_params.h"

namespace shadowlab {

// Which receivers one layer of a map serves, and how its texels are laid over them.
struct MapRegion {
  Bounds<1> depths;     // From the camera, for a cascade; empty for all of them.
  bool warped = false;  // LiSPSM.
  bool is_cube_face = false;
  bool paged = false;             // The coarsest level of a virtual map.
  double near = 0;                // From the light, along its axis: no nearer caster is drawn.
  std::optional<dvec4> lit_side;  // For a face of a wide cone: the plane that the light lies in.
};

// Map space: z is linear depth from the light, scaled so that the casters end before 1. A point's
// window coordinates are xy / z, or xy for a directional light.
struct MapProjection {
  bool perspective = true;
  dmat4 from_world{1};
  double world_per_unit = 1;
  double near = 0;  // As MapRegion::near.
  dmat2 window_to_texel{1};
  dvec2 texel_offset{0};
  // From those texels, which are even across the window, to the cells of the texture. Homogeneous, and scaled
  // so that no cell's w is below 1, which would push stored depths out of range.
  dmat3 warp{1};
  double magnification = 1;  // The most cells that a texel spans.

  dvec2 window(const dvec3& map_point) const { return dvec2(map_point) / (perspective ? map_point.z : 1.0); }
  dvec2 texel(const dvec2& window_point) const { return window_to_texel * window_point + texel_offset; }
  // As texel(), for homogeneous coordinates.
  dmat3 window_to_texels() const {
    return {dvec3(window_to_texel[0], 0), dvec3(window_to_texel[1], 0), dvec3(texel_offset, 1)};
  }
  dvec2 texels_per_window() const {
    return {glm::length(window_to_texel[0]), glm::length(window_to_texel[1])};
  }
  // The texture's cells around a rectangle of texels.
  Rect cells_of(const Rect& texels) const;
  // Around the window coordinates and depths of a part; unbounded across if it may touch the light.
  Box bounds_of(const Part& part) const { return bounds_of(part, part.vertices().bounds); }
  // Likewise, of a box in its mesh.
  Box bounds_of(const Part& part, const Box& box) const;
  bool operator==(const MapProjection&) const = default;
};

// The grid that a virtual map's pages lie on. It does not change with the window.
struct PageGrid {
  dmat4 from_world{1};  // As a MapProjection's, with the same depths. Its window coordinates are the grid's.
  int exponent = 0;     // The edge of the window's texels is 2 to this power.
  dvec2 corner{0};      // Of the window, in those; whole numbers.
  bool operator==(const PageGrid&) const = default;
};

struct FittedMap {
  MapProjection projection;
  std::vector<std::uint32_t> casters;   // The parts that may fall inside the window.
  std::map<std::uint32_t, Box> movers;  // Those that moved and do show, with their texels and depths.
  double nearest_caster = 1;            // In map space.
  double farthest_caster = 1;
  double farthest_receiver = 0;
  dvec2 light_extent{0};     // Light::half_extent() in map space.
  dvec2 light_offset{0};     // MapView::light_offset in map space.
  double light_stretch = 1;  // How much wider than that the light can look: a sphere does, off the axis.
  bool light_is_rect = false;
  // Those of the scene's largest surfaces that hide nothing in view from the light; and the first of them.
  std::optional<std::uint32_t> floor;
  std::vector<std::uint32_t> idle;
  std::optional<PageGrid> pages;
  std::vector<float> texel_pixels;  // A texel's width in pixels, at points all over the view.

  // From the map's point of the light to the light's far side.
  dvec2 search_extent() const { return light_extent * light_stretch + glm::abs(light_offset); }
  // At most so many cells of the texture lie along an extent in window coordinates.
  dvec2 cells_along(const dvec2& extent) const;
  // Around the cells that the movers can be drawn to.
  Rect mover_cells() const;
  // The greatest penumbra_spread() of a caster at this depth, over all the receivers.
  double widest_spread(double caster_depth) const;
};

// A search for blockers takes none to be nearer the light than this share of the receiver's depth.
// Without a limit, a caster beside the light would spread the samples over the whole map.
constexpr double kNearestBlockerShare = 0.2;

// How far, in window coordinates and per unit of the light's extent, a caster at one depth throws its
// penumbra on a receiver at another: equation 1 of Schwärzler et al. 2013, projected onto the map.
double penumbra_spread(bool perspective, double caster_depth, double receiver_depth);

// To the next of a series with so many steps in each doubling.
double round_up(double value, double steps_per_octave);

// Depends on nothing but `state`. Without its `seen`, all that the view's frustum holds is a receiver.
FittedMap fit_map(const FrameState& state, const Light& light, int map_size, Fit fit, const MapView& view,
                  const MapRegion& region = {});

}  // namespace shadowlab
