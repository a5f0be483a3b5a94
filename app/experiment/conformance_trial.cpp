#include "experiment/conformance_trial.h"

#include "base/error.h"
#include "import/scene_reader.h"

namespace shadowlab::conformance {

Scene scene_of(const Json& description) {
  return read_scene(JsonNode::parse(description.dump(), "conformance"), {});
}

Json usual_casters() {
  return Json::parse(R"([{"shape": "box", "position": [-0.4, 2, -0.6], "scale": [2, 0.1, 2]},
                   {"shape": "sphere", "position": [2.2, 0.5, 0]},
                   {"shape": "box", "position": [-2.5, 0.5, 1], "rotation": [0, 30, 0]}])");
}

LightType usual_light(const TechniqueInfo& technique) {
  const std::vector<LightType>& lights = technique.lights;
  return lights.empty() || std::ranges::count(lights, LightType::kDirectional) > 0 ? LightType::kDirectional
                                                                                   : lights.back();
}

Json Trial::describe(const Json& casters, double scale, double shift) const {
  const auto point = [&](double x, double y, double z) {
    return Json{x * scale + shift, y * scale + shift, z * scale - shift};
  };
  Json lamp{{"type", name_of(light)}, {"position", point(-2, 10, -3)}, {"target", point(0, 0, 0)}};
  if (Light{.type = light}.has_cone()) lamp["fov"] = 100;
  if (light == LightType::kRect) lamp["size"] = {scale, scale / 2};
  if (light == LightType::kDisk || light == LightType::kPoint) lamp["radius"] = scale / 2;
  if (light == LightType::kDirectional) lamp["angle"] = 5;
  Json children = Json::parse(R"([{"shape": "plane", "scale": [40, 1, 40]}])");
  children.insert(children.end(), casters.begin(), casters.end());
  return {
      {"camera", {{"position", point(0, 4, 7)}, {"target", point(0, 0, 0)}, {"fov_y", 40}}},
      {"lights", Json::array({lamp})},
      {"objects", Json::array({{{"position", point(0, 0, 0)}, {"scale", scale}, {"children", children}}})}};
}

Drawn::Drawn(const Trial& trial, Scene given)
    : scene(std::move(given)),
      gpu_scene(scene),
      renderer(trial.device, gpu_scene, trial.spec, trial.size, trial.clock),
      visibility(draw()) {}

Image<float> Drawn::draw() {
  renderer.keep_advice();
  renderer.render_through(kFramesToSettle - 1);
  for (const FrameStats& stats : renderer.take_stats(true)) {
    constexpr double kDayMs = 86'400'000;  // Stamps that are out of order differ by centuries.
    if (!(stats.frame_ms > 0 && stats.frame_ms < kDayMs)) throw Error("a frame took {} ms", stats.frame_ms);
  }
  return renderer.read_visibility();
}

}  // namespace shadowlab::conformance
