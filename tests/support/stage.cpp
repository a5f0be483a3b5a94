#include "tests/support/stage.h"

#include "base/error.h"
#include "gl/context.h"
#include "import/scene_reader.h"
#include "measure/metrics.h"
#include "measure/ray_tracer.h"

namespace shadowlab::test {
namespace {

const Scene& with_context(const Scene& scene) {
  device();
  return scene;
}

}  // namespace

Device& device() {
  // Never destroyed: the driver may have been unloaded before static destructors run.
  static const auto* const kContext = new gl::HeadlessContext();
  static auto* const kDevice = new Device({data_dir() / "tests" / "glsl"});
  static_cast<void>(kContext);
  return *kDevice;
}

Scene make_scene(const std::string& camera, const std::string& lights, const std::string& objects) {
  const std::string text =
      fmt::format("{{\"camera\": {},\n\"lights\": [{}],\n\"objects\": [{}]}}", camera, lights, objects);
  return read_scene(JsonNode::parse(text, "test.json"), {});
}

std::string input_error(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

Stage::Stage(Scene scene, const std::string& spec, ivec2 size, gl::Clock clock)
    : scene_(std::move(scene)),
      gpu_scene_(with_context(scene_)),
      renderer_(device(), gpu_scene_, TechniqueSpec::parse(spec), size, clock) {
  renderer_.keep_advice();
}

Image<float> Stage::run_to(int frame) {
  if (renderer_.spec().info().name == "reference") next_frame_ = frame;
  for (; next_frame_ <= frame; ++next_frame_) renderer_.render(scene_.time_of(next_frame_));
  return renderer_.read_visibility();
}

Image<dvec3> Stage::world_points() const {
  const dmat4 to_world = renderer_.snapshot().camera.to_world();
  return map_pixels(renderer_.read_surfaces(), [&](const SurfaceSample& surface) {
    return surface.exists() ? transform_point(to_world, surface.view_position) : dvec3(kInfinity);
  });
}

std::vector<std::string> shadow_techniques() {
  std::vector<std::string> names;
  for (const TechniqueInfo* technique : all_techniques()) {
    if (technique->create) names.push_back(technique->name);
  }
  return names;
}

double rmse(const Image<float>& a, const Image<float>& b) {
  Mean squares;
  add_squared_errors(squares, error_image(a, b));
  return squares.root().value_or(kInfinity);
}

Image<float> truth_of(Scene scene, ivec2 size, int frame) {
  Stage stage(std::move(scene), "reference:samples=128", size);
  const Image<float> all = stage.run_to(frame);
  const Snapshot& now = stage.renderer().snapshot();
  return mask_unreachable(all, stage.renderer().read_surfaces(), now.camera, now.lights.front());
}

int count_differing(const Image<float>& a, const Image<float>& b, float threshold) {
  int count = 0;
  for (std::size_t i = 0; i < a.pixels.size(); ++i)
    count += std::abs(a.pixels[i] - b.pixels[i]) <= threshold ? 0 : 1;
  return count;
}

}  // namespace shadowlab::test
