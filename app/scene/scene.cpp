#include "scene/scene.h"

#include <algorithm>
#include <unordered_map>

namespace shadowlab {
namespace {

// A spline may overshoot its keys, so values are held to what makes sense.
double field_of_view(const Track<double>& track, double time) {
  return std::clamp(track.at(time), 1e-3, 179.0);
}

template <class T>
T non_negative(const Track<T>& track, double time) {
  return glm::max(track.at(time), T(0));
}

}  // namespace

bool Snapshot::same_as(const Snapshot& other) const {
  const auto same_light = [](const Light& a, const Light& b) {
    return a.same_shadows(b) && a.color == b.color && a.intensity == b.intensity;
  };
  return camera.same_view(other.camera) && camera.near == other.camera.near &&
         camera.far == other.camera.far && std::ranges::equal(lights, other.lights, same_light) &&
         std::ranges::equal(parts, other.parts, &Part::same_pose);
}

Camera SceneCamera::at(double time) const {
  return {aim.at(time), field_of_view(fov_y, time), non_negative(near, time), non_negative(far, time)};
}

Light SceneLight::at(double time) const {
  return {aim.at(time),
          type,
          field_of_view(fov, time),
          non_negative(size, time),
          non_negative(radius, time),
          non_negative(angle, time),
          non_negative(color, time),
          non_negative(intensity, time)};
}

dmat4 SceneObject::to_parent(double time) const {
  // GLM's quaternion from Euler angles turns about X first, then Y, then Z.
  return translation(position.at(time)) * glm::mat4_cast(glm::dquat(glm::radians(rotation.at(time)))) *
         scaling(scale.at(time));
}

bool SceneObject::moves() const {
  return position.varies() || rotation.varies() || scale.varies() || (model && model->duration > 0);
}

Snapshot Scene::at(double time) const {
  Snapshot snapshot{.camera = camera.at(time)};
  for (const SceneLight& light : lights) snapshot.lights.push_back(light.at(time));

  std::vector<dmat4> to_world;
  to_world.reserve(objects.size());
  std::unordered_map<const Model*, std::vector<Part>> poses;  // Objects that share a model share its pose.
  std::uint32_t id = 0;
  for (const SceneObject& object : objects) {
    to_world.push_back(object.parent < 0 ? object.to_parent(time)
                                         : to_world[object.parent] * object.to_parent(time));
    if (!object.model) continue;
    const auto [pose, is_new] = poses.try_emplace(object.model.get());
    if (is_new) pose->second = object.model->pose(time);
    ++id;
    for (Part part : pose->second) {
      part.to_world = to_world.back() * part.to_world;
      part.bounds = transform_box(part.to_world, part.vertices().bounds);
      part.color *= object.color;
      part.object = id;
      snapshot.bounds.add(part.bounds);
      snapshot.parts.push_back(std::move(part));
    }
  }
  snapshot.camera.fit_depth_range(snapshot.bounds);
  return snapshot;
}

}  // namespace shadowlab
