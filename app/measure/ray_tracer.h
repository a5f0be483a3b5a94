// Ray-traced visibility of a light, on all cores.
#pragma once

#include <memory>

#include "base/image.h"
#include "scene/scene.h"
#include "scene/surface_sample.h"

namespace shadowlab {

class Bvh;
class ShaftTracer;

// It serves one Scene, which must outlive it.
class RayTracer {
 public:
  RayTracer();
  ~RayTracer();
  RayTracer(const RayTracer&) = delete;
  RayTracer& operator=(const RayTracer&) = delete;

  // `surfaces` are those that will be traced. With `shafts`, most rays are settled together instead of one by
  // one, with the same result.
  void set_scene(const Snapshot& snapshot, const Image<SurfaceSample>& surfaces, bool shafts = true);

  // The share of `samples` points on the light that each surface sees; 1 where there is no surface.
  // Another `seed` gives other points. With the same one, a pixel always takes the same.
  Image<float> trace(const Image<SurfaceSample>& surfaces, const Light& light, int samples,
                     int seed = 0) const;

 private:
  std::unique_ptr<Bvh> bvh_;
  std::unique_ptr<ShaftTracer> shafts_;
  Camera camera_;
  dvec3 centre_{0};  // In view space. Rays are traced in that space, less this.
};

}  // namespace shadowlab
