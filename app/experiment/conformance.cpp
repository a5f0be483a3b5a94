#include "experiment/conformance.h"

#include <algorithm>
#include <array>

#include "base/error.h"
#include "gl/context.h"
#include "import/scene_reader.h"
#include "measure/metrics.h"
#include "render/renderer.h"

namespace shadowlab {
namespace {

constexpr ivec2 kSize{160, 120};
constexpr int kFramesToSettle = 24;

constexpr std::string_view kCasters = R"(,
    {"shape": "box", "position": [-0.4, 2, -0.6], "scale": [2, 0.1, 2]},
    {"shape": "sphere", "position": [2.2, 0.5, 0]},
    {"shape": "box", "position": [-2.5, 0.5, 1], "rotation": [0, 30, 0]})";
// Tiles are too small to be left out of a map, and the sheet above them brings its window over the view.
constexpr std::string_view kTilesAndSheet = R"(,
    {"position": [-8, 0, -8], "repeat": {"count": 3, "offset": [0, 0, 8]},
     "children": [{"shape": "plane", "scale": 8, "repeat": {"count": 3, "offset": [8, 0, 0]}}]},
    {"shape": "plane", "position": [0, 1, 0], "scale": 12, "texture": "leaves"})";

struct Trial {
  Device& device;
  TechniqueSpec spec;
  LightType light;
  gl::Clock clock;

  // The casters on a floor, scaled and then moved. The light leans, so that acne would show.
  Scene scene(std::string_view casters, double scale = 1, double shift = 0) const {
    const auto point = [&](double x, double y, double z) {
      return fmt::format("[{}, {}, {}]", x * scale + shift, y * scale + shift, z * scale - shift);
    };
    const std::map<LightType, std::string> extents{
        {LightType::kSpot, R"("fov": 100)"},
        {LightType::kRect, fmt::format(R"("fov": 100, "size": [{}, {}])", scale, scale / 2)},
        {LightType::kDisk, fmt::format(R"("fov": 100, "radius": {})", scale / 2)},
        {LightType::kDirectional, R"("angle": 5)"},
        {LightType::kPoint, fmt::format(R"("radius": {})", scale / 2)}};
    const std::string text = fmt::format(
        R"({{"camera": {{"position": {1}, "target": {0}, "fov_y": 40}},
            "lights": [{{"type": "{2}", "position": {3}, "target": {0}, {4}}}],
            "objects": [{{"position": {0}, "scale": {5},
                         "children": [{{"shape": "plane", "scale": [40, 1, 40]}}{6}]}}]}})",
        point(0, 0, 0), point(0, 4, 7), name_of(light), point(-2, 10, -3), extents.at(light), scale, casters);
    return read_scene(JsonNode::parse(text, "conformance"), {});
  }
};

// A scene, drawn until the technique has settled.
struct Drawn {
  Drawn(const Trial& trial, Scene given)
      : scene(std::move(given)),
        gpu_scene(scene),
        renderer(trial.device, gpu_scene, trial.spec, kSize, trial.clock),
        visibility(draw()) {}

  Image<float> draw() {
    renderer.keep_advice();
    renderer.render_through(renderer.spec().temporal() ? kFramesToSettle - 1 : 0);
    for (const FrameStats& stats : renderer.take_stats(true)) {
      constexpr double kDayMs = 86'400'000;  // Stamps that are out of order differ by centuries.
      if (!(stats.frame_ms > 0 && stats.frame_ms < kDayMs)) throw Error("a frame took {} ms", stats.frame_ms);
    }
    return renderer.read_visibility();
  }

  Scene scene;
  GpuScene gpu_scene;
  Renderer renderer;
  Image<float> visibility;
};

void require_lit(const Trial& trial, Scene scene, float tolerance, std::string_view where) {
  const auto dim = std::ranges::count_if(Drawn(trial, std::move(scene)).visibility.pixels,
                                         [&](float value) { return !(std::abs(1 - value) <= tolerance); });
  if (dim > 0) throw Error("{} pixels are not 1 {}", dim, where);
}

void lit_with_no_occluder(const Trial& trial) {
  require_lit(trial, trial.scene(""), 0.01F, "on a bare floor");
  Scene tiled = trial.scene(kTilesAndSheet);
  Model sheet = *tiled.objects.back().model;
  sheet.surfaces.front().material.alpha_cutoff = 2;  // All of it is a hole.
  tiled.objects.back().model = std::make_shared<Model>(std::move(sheet));
  require_lit(trial, std::move(tiled), 0.01F, "on a floor that is in the shadow map");
}

void in_range_and_dark_in_umbra(const Trial& trial) {
  constexpr double kUmbraRadius = 0.6;
  const Drawn drawn(trial, trial.scene(kCasters));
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
  Scene empty = trial.scene("");
  empty.objects.clear();
  require_lit(trial, empty, 0, "in an empty scene");
}

void same_at_any_scale_and_place(const Trial& trial) {
  const Image<float> original = Drawn(trial, trial.scene(kCasters)).visibility;
  for (const dvec2& change : {dvec2(100, 0), dvec2(0.01, 0), dvec2(1, 4000), dvec2(1, 50000)}) {
    // At another scale a map's texels fall elsewhere, so single edge pixels may change.
    const double limit = change.x == 1 ? 0.002 : 0.025;
    Mean squares;
    add_squared_errors(
        squares, error_image(Drawn(trial, trial.scene(kCasters, change.x, change.y)).visibility, original));
    const double rmse = squares.root().value_or(kInfinity);
    if (!(rmse < limit))
      throw Error("scaled by {} and moved by {}, the image changes by an RMSE of {:.4f}", change.x, change.y,
                  rmse);
  }
}

void same_after_views_and_a_reset(const Trial& trial) {
  Drawn drawn(trial, trial.scene(kCasters));
  for (const ViewInfo& view : trial.spec.views()) {
    if (drawn.renderer.read_image(view.name).at(0, 0).a != 255)
      throw Error("the view {} is not opaque", view.name);
  }
  if (drawn.draw() != drawn.visibility) throw Error("the image differs the second time");
}

struct Check {
  const char* name;
  void (*run)(const Trial&);
};

constexpr std::array kChecks{Check{"lit_with_no_occluder", lit_with_no_occluder},
                             Check{"in_range_and_dark_in_umbra", in_range_and_dark_in_umbra},
                             Check{"one_where_there_is_no_surface", one_where_there_is_no_surface},
                             Check{"same_at_any_scale_and_place", same_at_any_scale_and_place},
                             Check{"same_after_views_and_a_reset", same_after_views_and_a_reset}};

}  // namespace

std::vector<std::string> conformance_checks() {
  std::vector<std::string> names;
  for (const Check& check : kChecks) names.emplace_back(check.name);
  return names;
}

std::string run_conformance_check(Device& device, const std::string& check, const TechniqueSpec& spec,
                                  LightType light, gl::Clock clock) {
  const auto* const found = std::ranges::find(kChecks, check, &Check::name);
  if (found == kChecks.end()) throw Error("there is no conformance check \"{}\"", check);
  try {
    found->run({device, spec.info().create ? spec : spec.with("hard", spec.lod_name()), light, clock});
    gl::check_errors("drawing " + spec.text());
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

}  // namespace shadowlab
