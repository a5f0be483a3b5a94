// The scenes of the conformance suite, and a technique on one of them.
#pragma once

#include <nlohmann/json.hpp>

#include "base/json.h"
#include "render/renderer.h"

namespace shadowlab::conformance {

constexpr int kFramesToSettle = 24;

// In the scene format.
Scene scene_of(const Json& description);
// A slab, a ball and a box.
Json usual_casters();

// For what is tried under one light alone: the sun, if the technique handles that.
LightType usual_light(const TechniqueInfo& technique);

struct Trial {
  Device& device;
  TechniqueSpec spec;
  LightType light;
  gl::Clock clock;
  ivec2 size{160, 120};

  // The casters on a floor that fills the view, scaled and then moved. The light leans, so that acne would
  // show. The only object is a group, whose first child is the floor.
  Json describe(const Json& casters, double scale = 1, double shift = 0) const;
};

struct Drawn {
  // It is drawn until the technique has settled.
  Drawn(const Trial& trial, Scene given);

  // From a fresh start.
  Image<float> draw();

  Scene scene;
  GpuScene gpu_scene;
  Renderer renderer;
  Image<float> visibility;
};

}  // namespace shadowlab::conformance
