#include "experiment/shot.h"

#include <nlohmann/json.hpp>

#include "base/error.h"

namespace shadowlab {
namespace {

struct ShotFormat {
  format::Field<int> kind{"kind", format::choice(shot_kind_names())};
  format::Field<int> frame{"frame", format::whole(0, limits::kFrames - 1)};
  format::Field<dvec3> position{"position", format::vector3()};
  format::Field<dvec3> target{"target", format::vector3()};
  format::Field<double> metre{"metre", format::number(kPositive)};
  format::Field<double> speed{"speed", format::number(kNonNegative)};
  format::Field<double> heading{"heading", format::number()};
  format::Field<double> turn{"turn", format::number()};
  format::Field<double> cut{"cut", format::number()};
  format::Field<double> swing{"swing", format::number()};
  format::Keys all{kind, frame, position, target, metre, speed, heading, turn, cut, swing};
};

const ShotFormat& shot_format() {
  static const ShotFormat kFormat;
  return kFormat;
}

dvec3 turned(const dvec3& vector, double degrees) {
  return glm::angleAxis(glm::radians(degrees), dvec3(0, 1, 0)) * vector;
}

// `seconds` after the shot's own frame. The direction of travel turns with the view, so the path is an arc.
Aim camera_in(const Shot& shot, const Aim& aim, double seconds) {
  const dmat3 axes = aim.axes();
  const dvec3 level(axes[2].x, 0, axes[2].z);
  // A camera that looks straight down travels up its image.
  const dvec3 ahead = glm::normalize(glm::length(level) > 1e-6 ? level : dvec3(axes[1].x, 0, axes[1].z));
  const double angle = shot.turn * seconds;
  const double half = glm::radians(angle) / 2;
  const double chord = shot.speed * shot.metre * seconds * (half == 0 ? 1 : std::sin(half) / half);
  const dvec3 position = aim.position + chord * turned(ahead, shot.heading + angle / 2);
  const double view_angle = angle - (seconds < 0 ? shot.cut : 0);
  return {position, position + turned(aim.target - aim.position, view_angle), turned(aim.up, view_angle)};
}

// With a key in every frame.
template <class AimAt>
AimTracks sampled(const Scene& scene, int first, int last, AimAt aim_at) {
  AimTracks tracks;
  tracks.position.keys = tracks.target.keys = tracks.up.keys = {};
  for (int frame = first; frame <= last; ++frame) {
    const double time = scene.time_of(frame);
    const Aim aim = aim_at(time);
    tracks.position.keys.push_back({time, aim.position});
    tracks.target.keys.push_back({time, aim.target});
    tracks.up.keys.push_back({time, aim.up});
  }
  return tracks;
}

}  // namespace

const std::vector<ShotKind>& shot_kinds() {
  static const std::vector<ShotKind> kKinds{
      {.name = "rest", .weight = 1, .speed = 0, .turn = 0},
      {.name = "walk", .weight = 3, .speed = 1.4, .turn = 20},
      {.name = "play", .weight = 3, .speed = 3.5, .turn = 90},
      {.name = "cut", .weight = 1, .speed = 1.4, .turn = 20, .cut = 120},
      {.name = "dynamic", .weight = 2, .speed = 1.4, .turn = 20},
      {.name = "light", .weight = 2, .speed = 1.4, .turn = 20, .swing = 20}};
  return kKinds;
}

std::vector<std::string> shot_kind_names() {
  std::vector<std::string> names;
  for (const ShotKind& kind : shot_kinds()) names.push_back(kind.name);
  return names;
}

const format::Keys& shot_keys() {
  return shot_format().all;
}

Shot shot_of(const ShotKind& kind, int frame) {
  return {.kind = kind.name,
          .frame = frame,
          .speed = kind.speed,
          .turn = kind.turn,
          .cut = kind.cut,
          .swing = kind.swing};
}

const ShotKind* read_shot_kind(const JsonNode& node) {
  const std::optional<int> index = shot_format().kind.in(node);
  return index ? &shot_kinds()[*index] : nullptr;
}

void read_shot_values(const JsonNode& node, Shot& shot) {
  const ShotFormat& keys = shot_format();
  format::allow_only(node, keys.all);
  keys.frame.read(node, shot.frame);
  keys.position.read(node, shot.position);
  keys.target.read(node, shot.target);
  keys.metre.read(node, shot.metre);
  keys.speed.read(node, shot.speed);
  keys.heading.read(node, shot.heading);
  keys.turn.read(node, shot.turn);
  keys.cut.read(node, shot.cut);
  keys.swing.read(node, shot.swing);
  if (shot.position && shot.position == shot.target) node.fail("position and target are the same point");
}

Json to_json(const Shot& shot) {
  Json json{{"kind", shot.kind},       {"frame", shot.frame}, {"metre", shot.metre}, {"speed", shot.speed},
            {"heading", shot.heading}, {"turn", shot.turn},   {"cut", shot.cut},     {"swing", shot.swing}};
  for (const auto& [key, point] : {std::pair("position", shot.position), std::pair("target", shot.target)}) {
    if (point) json[key] = {point->x, point->y, point->z};
  }
  return json;
}

void film(Scene& scene, const Shot& shot, int first, int last) {
  const double anchor = scene.time_of(shot.frame);
  SceneCamera& camera = scene.camera;
  const Aim own = camera.aim.at(anchor);
  const Aim aim{shot.position.value_or(own.position), shot.target.value_or(own.target), own.up};
  if (aim.distance() == 0)
    throw InputError("{}: the shot's position and target are the same point", scene.name);
  camera.aim = sampled(scene, first, last, [&](double time) { return camera_in(shot, aim, time - anchor); });
  camera.fov_y = Track(camera.fov_y.at(anchor));
  camera.height = Track(camera.height.at(anchor));
  if (shot.swing == 0) return;
  for (SceneLight& light : scene.lights) {
    light.aim = sampled(scene, first, last, [&](double time) {
      const Aim from = light.aim.at(time);
      const double angle = shot.swing * (time - anchor);
      return Aim{from.target + turned(from.position - from.target, angle), from.target,
                 turned(from.up, angle)};
    });
  }
}

void harden_lights(Scene& scene) {
  for (SceneLight& light : scene.lights) {
    if (light.type == LightType::kRect || light.type == LightType::kDisk) light.type = LightType::kSpot;
    light.radius = light.angle = Track(0.0);
  }
}

}  // namespace shadowlab
