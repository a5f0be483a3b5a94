#include "experiment/conformance.h"

#include <algorithm>
#include <array>

#include "base/error.h"
#include "experiment/conformance_errors.h"
#include "gl/context.h"
#include "measure/metrics.h"
#include "technique/presets.h"

namespace shadowlab {
namespace conformance {
namespace {

// Tiles are too small to be left out of a map, and the sheet above them brings its window over the view.
constexpr std::string_view kTilesAndSheet = R"([
    {"position": [-8, 0, -8], "repeat": {"count": 3, "offset": [0, 0, 8]},
     "children": [{"shape": "plane", "scale": 8, "repeat": {"count": 3, "offset": [8, 0, 0]}}]},
    {"shape": "plane", "position": [0, 1, 0], "scale": 12, "texture": "leaves"}])";

void require_lit(const Trial& trial, Scene scene, float tolerance, std::string_view where) {
  const auto dim = std::ranges::count_if(Drawn(trial, std::move(scene)).visibility.pixels,
                                         [&](float value) { return !(std::abs(1 - value) <= tolerance); });
  if (dim > 0) throw Error("{} pixels are not 1 {}", dim, where);
}

void lit_with_no_occluder(const Trial& trial) {
  require_lit(trial, scene_of(trial.describe(Json::array())), 0.01F, "on a bare floor");
  Scene tiled = scene_of(trial.describe(Json::parse(kTilesAndSheet)));
  Model sheet = *tiled.objects.back().model;
  sheet.surfaces.front().material.alpha_cutoff = 2;  // All of it is a hole.
  tiled.objects.back().model = std::make_shared<Model>(std::move(sheet));
  require_lit(trial, std::move(tiled), 0.01F, "on a floor that is in the shadow map");
}

void in_range_and_dark_in_umbra(const Trial& trial) {
  constexpr double kUmbraRadius = 0.6;
  const Drawn drawn(trial, scene_of(trial.describe(usual_casters())));
  const Image<SurfaceSample> surfaces = drawn.renderer.read_surfaces();
  const dmat4 to_world = drawn.renderer.snapshot().camera.to_world();
  int umbra = 0;
  for (std::size_t i = 0; i < surfaces.pixels.size(); ++i) {
    const float value = drawn.visibility.pixels[i];
    if (!(value >= 0 && value <= 1)) throw Error("a pixel is {}, outside [0, 1]", value);
    if (glm::length(transform_point(to_world, surfaces.pixels[i].view_position)) > kUmbraRadius) continue;
    if (value >= 0.02) throw Error("a pixel in umbra is {}", value);
    ++umbra;
  }
  if (umbra <= 100) throw Error("the floor is missing under the caster");
}

void one_where_there_is_no_surface(const Trial& trial) {
  Scene empty = scene_of(trial.describe(Json::array()));
  empty.objects.clear();
  require_lit(trial, empty, 0, "in an empty scene");
}

void same_at_any_scale_and_place(const Trial& trial) {
  const Image<float> original = Drawn(trial, scene_of(trial.describe(usual_casters()))).visibility;
  for (const dvec2& change : {dvec2(100, 0), dvec2(0.01, 0), dvec2(1, 4000), dvec2(1, 50000)}) {
    // At another scale a map's texels fall elsewhere, so single edge pixels may change.
    const double limit = change.x == 1 ? 0.002 : 0.025;
    Mean squares;
    add_squared_errors(
        squares,
        error_image(Drawn(trial, scene_of(trial.describe(usual_casters(), change.x, change.y))).visibility,
                    original));
    const double rmse = squares.root().value_or(kInfinity);
    if (!(rmse < limit))
      throw Error("scaled by {} and moved by {}, the image changes by an RMSE of {:.4f}", change.x, change.y,
                  rmse);
  }
}

void same_after_views_and_a_reset(const Trial& trial) {
  Drawn drawn(trial, scene_of(trial.describe(usual_casters())));
  for (const ViewInfo& view : trial.spec.views()) {
    if (drawn.renderer.read_image(view.name).at(0, 0).a != 255)
      throw Error("the view {} is not opaque", view.name);
  }
  if (drawn.draw() != drawn.visibility) throw Error("the image differs the second time");
}

struct Check {
  const char* name;
  void (*run)(const Trial&);
  bool is_of_history = false;
};

constexpr std::array kChecks{Check{"lit_with_no_occluder", lit_with_no_occluder},
                             Check{"in_range_and_dark_in_umbra", in_range_and_dark_in_umbra},
                             Check{"one_where_there_is_no_surface", one_where_there_is_no_surface},
                             Check{"same_at_any_scale_and_place", same_at_any_scale_and_place},
                             Check{"same_after_views_and_a_reset", same_after_views_and_a_reset},
                             Check{"same_error_after_idle_changes", same_error_after_idle_changes},
                             Check{"recovers_after_motion", recovers_after_motion, true}};

}  // namespace
}  // namespace conformance

std::vector<std::string> conformance_checks() {
  std::vector<std::string> names;
  for (const conformance::Check& check : conformance::kChecks) names.emplace_back(check.name);
  return names;
}

std::vector<ConformanceCase> conformance_cases(const TechniqueSpec& spec) {
  std::vector<ConformanceCase> cases;
  const std::vector<LightType>& lights = spec.info().lights;
  // History is the same under every light, and takes hundreds of frames to check.
  const auto tries_history = [&](LightType light) {
    return spec.temporal() &&
           (light == LightType::kDirectional || light == LightType::kRect || lights.size() < 3);
  };
  for (const LightType light : lights) {
    for (const conformance::Check& check : conformance::kChecks) {
      if (!check.is_of_history || tries_history(light)) cases.push_back({spec, light, check.name});
    }
  }
  if (!spec.given().empty() || !spec.lod_name().empty() || lights.empty()) return cases;
  const LightType light = conformance::usual_light(spec.info());
  for (const TechniqueSpec& preset : presets_of(spec.info())) {
    for (const conformance::Check& check : conformance::kChecks) {
      if (check.is_of_history && preset.temporal()) cases.push_back({preset, light, check.name});
    }
  }
  return cases;
}

std::string run_conformance_case(Device& device, const ConformanceCase& wanted, gl::Clock clock) {
  const auto& [spec, light, check] = wanted;
  const auto* const found = std::ranges::find(conformance::kChecks, check, &conformance::Check::name);
  if (found == conformance::kChecks.end()) throw Error("there is no conformance check \"{}\"", check);
  try {
    found->run({device, spec.info().create ? spec : spec.with("hard", spec.lod_name()), light, clock});
    gl::check_errors("drawing " + spec.text());
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

}  // namespace shadowlab
