// Shadow maps from a grid of points on the light: a service of the core, for any technique. The casters that
// rest are drawn once from each point, and have bounds from a min/max pyramid. Those that move are apart, in
// one map a frame. Shaders read a layer through glsl/common/light_grid.glsl.
#pragma once

#include <memory>
#include <vector>

#include "gpu/pass.h"
#include "maps/map_params.h"

namespace shadowlab {

struct Advice;
class FrameState;
class GBuffer;
class Geometry;
class MapLayout;
class NearPlane;

struct GridParams {
  int grid = 8;
  int triangle_budget = 1'500'000;
  int memory_budget = 300;  // Megabytes.
  int fill_frames = 16;
  bool bounds = true;
  bool split = true;
  int map_size = MapParams().size;
  double near = kUsualNear;
  CascadeParams cascades;
  ContactParams contact;

  void declare(ParamList& list);
};

// One layer, or one for each cascade or face of a cube.
class LightGrid {
 public:
  LightGrid(const FrameState& state, std::size_t light, const GridParams& params);
  ~LightGrid();
  LightGrid(const LightGrid&) = delete;
  LightGrid& operator=(const LightGrid&) = delete;

  // Draws what has changed, and returns the number of triangles that took.
  std::int64_t update(Timeline& timeline, Geometry& geometry);

  // Of the still casters, in this frame: nothing; only their maps; or so much that kept shadows are of no
  // use.
  enum class Change { kNone, kMaps, kCasters };
  Change change() const { return change_; }
  bool has_still_casters() const;

  // On the last update; see maps/map_advice.h.
  std::vector<Advice> advice() const;

  int layers() const;
  // A pass reads one layer, and with several, runs within() that layer's pixels.
  void bind(Pass& pass, int layer) const;
  // Makes each layer's pixels a region of the mask.
  void mark_layers(Timeline& timeline, const GBuffer& gbuffer, const PixelMask& mask) const;

 private:
  struct Maps;

  MapLayout layout() const;

  const FrameState& state_;
  std::size_t light_;
  GridParams params_;
  bool splits_cone_;
  std::unique_ptr<NearPlane> near_plane_;
  double near_ = 0;
  std::vector<Maps> layers_;
  std::vector<float> texel_pixels_;
  Change change_ = Change::kNone;
  std::uint64_t updated_at_ = 0;
  std::uint64_t epoch_ = 0;  // The serial of the last frame in which the light had no past.
};

}  // namespace shadowlab
