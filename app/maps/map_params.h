// What a technique says of its shadow map: the parameters that all have, and how to draw it this time.
#pragma once

#include <optional>

#include "base/math.h"
#include "gpu/params.h"

namespace shadowlab {

enum class Fit {
  kStable,  // The tight window, rounded outward to coarse steps, so that it seldom changes.
  kTight,
  kScene,  // As if every surface were visible: it ignores the camera.
};

enum class Projection { kFitted, kLispsm, kVirtual };
enum class MapDepth { kFront, kBack, kMidpoint };

struct CascadeParams {
  int count = 1;
  double lambda = 0.95;
  double blend = 0.1;
  double distance = 0;  // 0 for the farthest visible surface.

  void declare(ParamList& list);
};

// Of a virtual map.
struct PageParams {
  static constexpr int kMostPoolMb = 1024;

  double density = 2;
  int pool_mb = 80;

  void declare(ParamList& list);
};

// Screen-space contact shadows, which the renderer adds to what the technique has drawn.
struct ContactParams {
  bool wanted = false;
  int steps = 16;
  double thickness = 0.01;

  void declare(ParamList& list);
};

// What `tune` tries for the edge of any technique's maps.
constexpr std::initializer_list<double> kMapSizesToSearch{512, 1024, 2048, 3072, 4096, 8192};

// In radii of the light. So near, a caster hides about the same share of the light from every receiver.
constexpr double kUsualNear = 0.25;
// Declares "map_near".
void declare_near(double& near, ParamList& list);

// Biases are in texels, measured at the receiver, so they mean the same at any scale.
struct MapParams {
  int size = 1024;
  Fit fit = Fit::kStable;
  bool reuse = true;
  double near = kUsualNear;
  double constant_bias = 1;
  double slope_bias = 0.25;
  double normal_offset = 0;
  bool receiver_plane = true;
  MapDepth depth = MapDepth::kFront;
  bool bilinear = false;
  Projection projection = Projection::kFitted;
  CascadeParams cascades;
  PageParams pages;
  ContactParams contact;

  void declare(ParamList& list);
  // For a technique that makes no shadow tests, and so has no use for `bilinear` or for pages.
  void declare_without_tests(ParamList& list);
};

// Which movement map to make beside the shadow map; see glsl/common/movement.glsl.
enum class Tracking {
  kNone,
  kPyramid,    // For movers within a given radius.
  kPenumbrae,  // For movers whose own penumbra reaches a receiver.
};

// How a technique wants one map drawn.
struct MapView {
  dvec2 light_offset{0};  // The point of the light that the map looks from, as Light::sample() gives it.
  bool soft = false;      // Whether lookups reach as far as the light's penumbrae do.
  double margin = 2;      // How far they reach besides, in texels.
  dvec2 jitter{0};        // A shift of the window, in texels.
  double rotation = 0;    // A turn of the window, in radians. It grows to cover what it did.
  Tracking tracking = Tracking::kNone;
  double border = 0;        // Room around the casters, in texels, for a filter that runs on the map itself.
  bool with_floor = false;  // Such a filter needs the depths of FittedMap::idle too; a shadow test does not.
  bool tags = true;         // With kPenumbrae: whether movers' texels are marked, for was_blocked_by_mover().
  // In [0, 1): a third coordinate of `light_offset`, for a point light's sphere. By default, a hash of the
  // two.
  std::optional<double> light_phase;
  // Whether reach_of() of glsl/common/map_bounds.glsl is to know the casters near each receiver. It never
  // does on a turned window or a virtual map.
  bool bounds = false;

  bool operator==(const MapView&) const = default;
};

}  // namespace shadowlab
