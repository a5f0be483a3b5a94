// A few rays on the CPU, for what a map's fit must know of this very frame. The GPU's answer would come
// frames later, or at the cost of waiting for it.
#pragma once

#include <set>

#include "gpu/frame_state.h"
#include "gpu/gpu_scene.h"

namespace shadowlab {

// It has every static part, and the dynamic ones that look largest from the camera or a lamp. Rays pass
// through the others, and through what deforms.
class RayCaster {
 public:
  struct Hit {
    dvec3 point;   // In the world.
    dvec3 normal;  // On the ray's side.
  };

  RayCaster(const GpuScene& scene, const FrameState& state);
  ~RayCaster();
  RayCaster(const RayCaster&) = delete;
  RayCaster& operator=(const RayCaster&) = delete;

  // Call it in each frame that casts rays. The first call for a scene builds its BVH.
  void update();

  // On the points origin + t * direction, for t up to `reach`.
  std::optional<Hit> first_surface(const dvec3& origin, const dvec3& direction, double reach) const;
  // Likewise, of those that cast a shadow.
  std::optional<Hit> first_caster(dvec3 origin, const dvec3& direction, double reach) const;

 private:
  std::vector<Part> largest_dynamic_parts() const;

  const GpuScene& scene_;
  const FrameState& state_;
  std::unique_ptr<Bvh> dynamic_bvh_;
  std::set<const Material*> met_;  // Those whose meshes it has a BVH of.
  std::uint64_t updated_at_ = 0;
};

}  // namespace shadowlab
