// Rays in shaders: a service of the core, the same for every technique. Shaders trace them through
// glsl/common/rays.glsl, and aim them at the light through glsl/common/light_rays.glsl.
#pragma once

#include "gpu/params.h"
#include "gpu/pass.h"
#include "scene/light.h"

namespace shadowlab {

namespace rays {
class SceneTrees;
}

struct RayParams {
  int steps = 32768;

  void declare(ParamList& list);
};

// For pass.read(), within the frame that gave it.
class SceneRays {
 public:
  SceneRays(const rays::SceneTrees& trees, const Camera& camera, const Light& light, RayParams params)
      : trees_(trees), camera_(camera), light_(light), params_(params) {}

  void bind(Pass& pass) const;

 private:
  const rays::SceneTrees& trees_;
  const Camera& camera_;
  const Light& light_;
  RayParams params_;
};

}  // namespace shadowlab
