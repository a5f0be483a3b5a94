// Where the visible surfaces are: the G-buffer reduced to about a thousand patches, one for each tile of the
// image, which serve every light. No GL.
#pragma once

#include <functional>
#include <vector>

#include "gpu/frame_state.h"

namespace shadowlab {

class MeshPieces;
class RayCaster;

// As glsl/core/seen_tiles.comp writes it, in view space.
struct SeenTile {
  vec3 nearest;
  float sag;
  vec4 nearest_normal;
  vec3 farthest;  // Its depth is 0 if the tile shows no surface.
  float rise;
  vec4 farthest_normal;
};

// One frame's reduction.
struct SeenTiles {
  Camera camera;
  int edge = 0;           // Of a tile, in pixels.
  Image<SeenTile> tiles;  // Those of a translucent layer follow in rows of their own.
};

struct SeenPoint {
  dvec3 position;  // In the world.
  dvec3 normal;
  double depth;   // From the camera.
  double pixel;   // The width of one there.
  double detail;  // That of SeenSurfaces::detail_slope.
};

struct Patch {
  struct End {
    dvec3 centre;
    double radius;
    double depth;
  };

  SeenPoint nearest;
  SeenPoint farthest;
  double sag;  // How far any of it lies below the farthest point's plane.
  bool is_flat;
  // A cone with round ends holds it. That allows for the camera's move since the reduction: it holds the tile
  // both where it was and where the camera has carried it.
  std::array<End, 2> ends;
  ivec2 tile;
};

struct SeenSurfaces {
  // For `state`, which is `age` frames newer than the tiles.
  SeenSurfaces(const SeenTiles& seen, const FrameState& state, std::uint64_t age);

  // Adds what has come into view since the tiles were made: rays through this frame's pixels find it.
  // `suspects` is 1 for the tiles that may show any.
  void add_uncovered(const FrameState& state, const Image<std::uint8_t>& suspects);

  std::vector<Patch> patches;
  Image<int> patch_at;  // By tile; -1 for none.
  int tile_edge;
  Bounds<1> depths;
  double median_depth = 0;
  double pixel_slope;  // A pixel's width at depth 1.
  // Likewise, of what a shadow is measured by to be negligible. It is a pixel, unless the image is only a few
  // high or wide.
  double detail_slope;
  std::function<MeshPieces&(const Part&)> pieces_of;
  RayCaster* rays = nullptr;

 private:
  SeenPoint seen_point(const dvec3& position, const dvec3& normal, double depth, const Camera& camera) const;
  void add_movers(const FrameState& state, std::uint64_t frames);
};

}  // namespace shadowlab
