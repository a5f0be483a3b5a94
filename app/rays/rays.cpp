#include "rays/rays.h"

#include "rays/scene_trees.h"

namespace shadowlab {

void RayParams::declare(ParamList& list) {
  list.integer(
      "ray_steps", steps, 1, 1 << 20,
      "The most boxes that a pixel's rays and beams test in one pass, which bounds a GPU's work. A ray that "
      "runs out fails the run.");
}

void SceneRays::bind(Pass& pass) const {
  const dmat4 to_view = camera_.from_world();
  const dmat3 axes = dmat3(to_view) * light_.axes();
  const bool is_far = light_.type == LightType::kDirectional;
  pass.read(trees_)
      .define("RAYS_TO_SUN", is_far)
      .define("RAYS_TO_SPHERE", light_.type == LightType::kPoint)
      .define("RAYS_TO_RECT", light_.type == LightType::kRect)
      .set("u_ray_steps", params_.steps)
      .set("u_ray_light", mat3(axes[0] * light_.half_extent().x, axes[1] * light_.half_extent().y,
                               is_far ? -axes[2] : transform_point(to_view, light_.position)));
}

}  // namespace shadowlab
