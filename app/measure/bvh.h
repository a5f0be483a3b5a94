// Parts of a scene in Embree. Floats are most precise near the origin of the space that they are given in.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "compat/embree.h"
#include "scene/scene.h"

namespace shadowlab {

class Bvh {
 public:
  static constexpr int kPacket = 16;

  // One that is built again in every frame should be `quick_to_build`: it keeps each mesh's BVH, and traces
  // more slowly.
  explicit Bvh(bool quick_to_build = false);
  Bvh(const Bvh&) = delete;  // Embree keeps its address.
  Bvh& operator=(const Bvh&) = delete;

  // In the space that `from_world` leads to. Keeps pointers into the scene that the parts came from.
  void build(std::vector<Part> parts, const dmat4& from_world);

  const std::vector<Part>& parts() const { return parts_; }
  const dmat4& from_world() const { return from_world_; }
  RTCDevice device() const { return device_.get(); }

  struct Hit {
    dvec3 point;
    dvec3 normal;  // Unit, on the ray's side.
    const Part* part;
    double magnitude;  // Rounding moves the triangle by a few units in the last place of this.
  };
  // The first surface on a ray, within `reach` times `direction`. The point is exact.
  std::optional<Hit> intersect(const dvec3& origin, const dvec3& direction, double reach) const;

  // Sets tfar to minus infinity on each ray that is active (-1) and hits something. The first must be active.
  // The rest of each ray is overwritten.
  void occlude(const int* active, RTCRay16& rays) const;

 private:
  using ScenePtr = std::unique_ptr<RTCSceneTy, void (*)(RTCScene)>;
  static void reject_holes(const RTCFilterFunctionNArguments* args);
  ScenePtr new_scene() const;
  RTCGeometry new_mesh(const Part& part, const dmat4& transform);
  RTCGeometry new_instance(const Part& part, const dmat4& transform);

  bool quick_to_build_;
  std::shared_ptr<RTCDeviceTy> device_;
  std::map<const Material*, ScenePtr> prototypes_;
  std::vector<Part> parts_;
  dmat4 from_world_{1};
  ScenePtr scene_;
  float scale_ = 1;  // From that space to Embree's.
};

}  // namespace shadowlab
