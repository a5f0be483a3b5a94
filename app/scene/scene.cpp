#include "scene/scene.h"

#include <algorithm>
#include <map>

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

// Fills a snapshot with parts. Objects that share a model or a level, and a delay, share its pose.
class PartPlacer {
 public:
  PartPlacer(Snapshot& snapshot, double time) : snapshot_(snapshot), time_(time) {}

  void add(const SceneObject& object, std::uint32_t id, const dmat4& to_world, const Presence& presence,
           const Part::Lod& lod) {
    constexpr int kIdShift = 32;
    constexpr int kLevelShift = 28;
    std::uint64_t key = std::uint64_t{id} << kIdShift | std::uint64_t{1} * (lod.level + 1) << kLevelShift;
    for (Part part : pose(object, lod.level)) {
      const dmat4 placed = to_world * part.to_world;
      const Camera& camera = snapshot_.camera;
      const auto eye = [&] {
        return camera.is_orthographic() ? dvec3(placed[3]) - camera.axes()[2] : camera.position;
      };
      part.place(part.billboard || object.billboard ? face_toward(placed, eye()) : placed);
      part.color *= object.color;
      part.object = id;
      part.key = key++;
      part.lod = lod;
      part.is_fixed =
          part.is_fixed && presence.is_fixed && !object.chain && !part.billboard && !object.billboard;
      part.choose_casting(presence.casts_shadow);
      snapshot_.bounds.add(part.bounds);
      snapshot_.parts.push_back(std::move(part));
    }
  }

  void add(const SceneObject& object, std::uint32_t id, const dmat4& to_world, const Presence& presence,
           const LodChoice& choice) {
    const auto progress = static_cast<float>(choice.progress);
    const bool next_fades = choice.progress < 0.5;
    add(object, id, to_world, presence,
        Part::Lod{choice.level, progress, static_cast<float>(choice.visibility()), !next_fades});
    if (progress == 0) return;
    add(object, id, to_world, presence,
        Part::Lod{choice.level + 1, progress, static_cast<float>(choice.next_visibility()), next_fades});
  }

 private:
  const std::vector<Part>& pose(const SceneObject& object, int level) {
    const void* source = object.model.get();
    if (object.chain) source = &object.chain->levels[level];
    const auto [entry, is_new] = poses_.try_emplace({source, object.delay});
    const double time = time_ - object.delay;
    if (is_new) {
      entry->second =
          object.chain ? pose_objects(object.chain->levels[level].objects, time) : object.model->pose(time);
    }
    return entry->second;
  }

  Snapshot& snapshot_;
  double time_;
  std::map<std::pair<const void*, double>, std::vector<Part>> poses_;
};

}  // namespace

bool Snapshot::same_as(const Snapshot& other) const {
  const auto same_light = [](const Light& a, const Light& b) {
    return a.same_shadows(b) && a.color == b.color && a.strength() == b.strength();
  };
  return camera.same_view(other.camera) && camera.near == other.camera.near &&
         camera.far == other.camera.far && std::ranges::equal(lights, other.lights, same_light) &&
         std::ranges::equal(parts, other.parts, &Part::same_shadow);
}

Camera SceneCamera::at(double time) const {
  const double least_height = std::ranges::min(height.keys, {}, &Track<double>::Key::value).value;
  return {aim.at(time), field_of_view(fov_y, time), non_negative(near, time), non_negative(far, time),
          std::max(height.at(time), least_height / 2)};
}

Light SceneLight::at(double time) const {
  Aim now = aim.at(time);
  // A sun is only a direction. Its maps' grids start from its place, so that must not follow the view.
  if (type == LightType::kDirectional && aim.target.varies()) {
    const dvec3 first_target = aim.target.at(0);
    now = {first_target + (now.position - now.target), first_target, now.up};
  }
  return {now,
          type,
          field_of_view(fov, time),
          non_negative(size, time),
          non_negative(radius, time),
          non_negative(angle, time),
          non_negative(color, time),
          non_negative(intensity, time),
          std::ranges::max(fov.keys, {}, &Track<double>::Key::value).value};
}

bool Scene::has_chains() const {
  return std::ranges::any_of(objects, [](const SceneObject& object) { return object.chain != nullptr; });
}

Snapshot Scene::at(double time) const {
  LodSelector selector;
  return at(time, selector);
}

Snapshot Scene::at(double time, LodSelector& selector) const {
  Snapshot snapshot{.camera = camera.at(time)};
  for (const SceneLight& light : lights) snapshot.lights.push_back(light.at(time));

  const std::vector<dmat4> to_world = place_objects(objects, time);
  snapshot.parts.reserve(objects.size());
  PartPlacer placer(snapshot, time);
  std::uint32_t id = 0;
  const std::vector<Presence> presence = presence_of(objects, time);
  for (std::size_t i = 0; i < objects.size(); ++i) {
    const SceneObject& object = objects[i];
    if (object.is_drawn()) ++id;
    if (!presence[i].is_visible) continue;
    if (object.model) placer.add(object, id, to_world[i], presence[i], Part::Lod{});
    if (!object.chain) continue;
    const double distance =
        glm::distance(snapshot.camera.position, transform_point(to_world[i], object.chain->centre));
    placer.add(object, id, to_world[i], presence[i], selector.choose(i, *object.chain, distance, 1 / fps));
  }
  snapshot.camera.fit_depth_range(snapshot.bounds);
  return snapshot;
}

}  // namespace shadowlab
