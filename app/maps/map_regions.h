// How a light's shadows are shared out among the layers of its map: cascades, or a cube's faces.
#pragma once

#include <vector>

#include "maps/map_fit.h"

namespace shadowlab {

class Pass;

constexpr int kMostCascades = 4;
constexpr int kCubeFaces = 6;

// The depths at which the cascades end (Zhang et al., "Parallel-Split Shadow Maps for Large-Scale Virtual
// Environments", 2006), between the camera's near and far planes.
std::vector<double> practical_splits(const Camera& camera, const CascadeParams& params);

// The depths that a cascade serves, with those over which the one before fades into it.
Bounds<1> cascade_depths(const Camera& camera, const CascadeParams& params, int cascade);

// What a light is to one face of its cube map: +X, -X, +Y, -Y, +Z, -Z, of the world for a point light, and of
// its own space for a cone. It is a disk that is as wide as the light.
Light cube_face(const Light& light, int face);

// The layers of one light's map in one frame.
class MapLayout {
 public:
  // A point light gets a cube, and with `splits_cone`, a cone does.
  MapLayout(const FrameState& state, std::size_t light, const CascadeParams& cascades, bool splits_cone,
            const MapView& view = {});

  bool is_cube() const { return is_cube_; }
  int layers() const;
  // A cube's faces all look from the view's point of the light, and so need no offset of their own.
  Light light_of(int layer) const;
  MapView view_of_layers() const;
  MapRegion region_of(int layer) const;

  const Light& light() const { return light_; }
  const dvec3& eye_offset() const { return eye_offset_; }  // Of a cube, in the world.
  // For pass.read(): what layer_at() of glsl/common/map_layers.glsl needs, where there are several layers.
  void bind(Pass& pass) const;

 private:
  Camera camera_;  // Its planes are at the nearest and farthest visible surface.
  Light light_;
  CascadeParams cascades_;
  MapView view_;
  bool is_cube_;
  dvec3 eye_offset_{0};
};

}  // namespace shadowlab
