// Small scenes for tests, rendered on one shared headless context.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "render/renderer.h"

namespace shadowlab::test {

constexpr ivec2 kSize{160, 120};

// Looks steeply down at the origin, from beside the casters that tests hang above it.
inline const std::string kCamera = R"({"position": [0, 5, 5], "target": [0, 0, 0], "fov_y": 40})";
inline const std::string kFloor = R"({"shape": "plane", "scale": [40, 1, 40]})";
inline const std::string kPanel =
    R"({"type": "rect", "position": [0, 10, 0], "target": [0, 0, 0], "up": [0, 0, 1], "size": [1, 1], "fov": 100})";

Device& device();

// Each argument is JSON; `lights` and `objects` are the insides of their lists.
Scene make_scene(const std::string& camera, const std::string& lights, const std::string& objects);

// The message of the InputError that `action` throws; empty if it throws none.
std::string input_error(const std::function<void()>& action);

// The names of all that draw shadows, the reference among them.
std::vector<std::string> shadow_techniques();

// A scene with one technique on it.
class Stage {
 public:
  Stage(Scene scene, const std::string& spec, ivec2 size = kSize, gl::Clock clock = gl::Clock::kNone);

  // Draws on up to and including `frame`, and returns its visibility.
  Image<float> run_to(int frame);
  // The world point behind each pixel; infinite where there is none.
  Image<dvec3> world_points() const;
  Renderer& renderer() { return renderer_; }
  Scene& scene() { return scene_; }

 private:
  Scene scene_;
  GpuScene gpu_scene_;
  Renderer renderer_;
  int next_frame_ = 0;
};

double rmse(const Image<float>& a, const Image<float>& b);
// The reference's visibility at a frame, less what the light does not reach.
Image<float> truth_of(Scene scene, ivec2 size = kSize, int frame = 0);
// How many pixels differ by more than `threshold`.
int count_differing(const Image<float>& a, const Image<float>& b, float threshold);

}  // namespace shadowlab::test
