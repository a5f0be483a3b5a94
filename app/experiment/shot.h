// A shot: a scene, filmed by a camera that moves at a steady pace. docs/experiments.md has the keys.
#pragma once

#include <optional>

#include "base/json_fields.h"
#include "scene/scene.h"

namespace shadowlab {

struct Shot {
  std::string kind;
  int frame = 0;  // In which the camera is at `position` and looks at `target`.
  // Where one is missing, that of the scene's own camera in that frame.
  std::optional<dvec3> position;
  std::optional<dvec3> target;
  double metre = 1;  // In the scene's units.
  double speed = 0;  // Metres a second.
  // All angles are about Y, in degrees and to the left.
  double heading = 0;  // From the view's direction to that of travel.
  double turn = 0;     // Of both, in a second.
  double cut = 0;      // By which the view jumps in `frame`.
  double swing = 0;    // Of the lights about their targets, in a second.
};

struct ShotKind {
  std::string name;
  double weight;  // In a suite that gives none.
  double speed;
  double turn;
  double cut = 0;
  double swing = 0;
};
const std::vector<ShotKind>& shot_kinds();
std::vector<std::string> shot_kind_names();

const format::Keys& shot_keys();
// Of a kind, at its pace.
Shot shot_of(const ShotKind& kind, int frame);
// Gives it the values that `node` has, but for its kind. Throws InputError.
void read_shot_values(const JsonNode& node, Shot& shot);
// None if it names none.
const ShotKind* read_shot_kind(const JsonNode& node);
Json to_json(const Shot& shot);

// Replaces the camera's path and swings the lights, from the frame `first` to `last`. Throws InputError.
void film(Scene& scene, const Shot& shot, int first, int last);

// Shrinks every light to its centre.
void harden_lights(Scene& scene);

}  // namespace shadowlab
