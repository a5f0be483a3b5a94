// Soft shadows against closed forms.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include "measure/metrics.h"
#include "tests/support/stage.h"

namespace shadowlab::test {
namespace {

// The half-plane x < 0 at height 4, over a floor. The camera looks at the floor from below it.
const std::string kHalfPlane =
    kFloor + R"(, {"shape": "plane", "position": [-3, 4, 0], "scale": [6, 1, 12]})";
const std::string kLowCamera = R"({"position": [0, 3, 2], "target": [0, 0, 0], "fov_y": 40})";
const std::string kAbove = R"("position": [0, 10, 0], "target": [0, 0, 0], "up": [0, 0, 1])";

// The share of the unit disk with x > -t.
double disk_share(double t) {
  t = std::clamp(t, -1.0, 1.0);
  return 0.5 + (t * std::sqrt(1 - t * t) + std::asin(t)) / kPi;
}

struct Lamp {
  std::string name;
  std::string json;
  std::function<double(double x)> visibility;
};

// From floor point x, the edge hides the light's points s < -x (10 - 4) / 4, or the slopes s < -x / 4.
const std::vector<Lamp> kLights{
    {"rect", R"({"type": "rect", "size": [2, 0.5], )" + kAbove + "}",
     [](double x) { return std::clamp(0.5 + 1.5 * x / 2, 0.0, 1.0); }},
    {"rect_with_wide_cone", R"({"type": "rect", "size": [2, 3], "fov": 170, )" + kAbove + "}",
     [](double x) { return std::clamp(0.5 + 1.5 * x / 2, 0.0, 1.0); }},
    {"disk", R"({"type": "disk", "radius": 0.8, )" + kAbove + "}",
     [](double x) { return disk_share(1.5 * x / 0.8); }},
    {"sun", R"({"type": "directional", "angle": 12, )" + kAbove + "}",
     [](double x) { return disk_share(x / 4 / std::tan(glm::radians(6.0))); }},
};

double error_of(const std::string& spec, const Lamp& light, int frame = 0) {
  Stage stage(make_scene(kLowCamera, light.json, kHalfPlane), spec);
  const Image<float> visibility = stage.run_to(frame);
  return rmse(visibility, map_pixels(stage.world_points(), [&](const dvec3& p) {
                return static_cast<float>(light.visibility(p.x));
              }));
}

class HalfPlane : public testing::TestWithParam<Lamp> {};

TEST_P(HalfPlane, Reference) {
  EXPECT_LT(error_of("reference", GetParam()), 0.003);
}

TEST_P(HalfPlane, Pcss) {
  EXPECT_LT(error_of("pcss:blocker_samples=64,filter_samples=64", GetParam()), 0.012);
  EXPECT_GT(error_of("hard", GetParam()), 0.08);  // The test can tell a penumbra from none.
}

TEST_P(HalfPlane, MultiSample) {
  EXPECT_LT(error_of("multi_sample:samples=64", GetParam()), 0.012);
}

TEST_P(HalfPlane, LightSampling) {
  EXPECT_LT(error_of("light_sampling", GetParam(), 99), 0.015);
}

TEST_P(HalfPlane, TemporalPcss) {
  EXPECT_LT(error_of("temporal_pcss:blocker_samples=64,filter_samples=64", GetParam(), 3), 0.012);
}

INSTANTIATE_TEST_SUITE_P(All, HalfPlane, testing::ValuesIn(kLights),
                         [](const auto& test) { return test.param.name; });

TEST(Horizon, HidesThePartOfALightThatIsBelowIt) {
  // A sun of 20 degrees, 5 degrees up: in its own plane the horizon is at tan 5 / tan 10 of its radius.
  const std::string sun =
      fmt::format(R"({{"type": "directional", "angle": 20, "position": [1, {}, 0], "target": [0, 0, 0]}})",
                  std::tan(glm::radians(5.0)));
  const Image<float> expected(
      kSize, static_cast<float>(disk_share(std::tan(glm::radians(5.0)) / std::tan(glm::radians(10.0)))));
  EXPECT_LT(rmse(Stage(make_scene(kLowCamera, sun, kFloor), "reference").run_to(0), expected), 0.01);
  EXPECT_LT(rmse(Stage(make_scene(kLowCamera, sun, kFloor), "pcss").run_to(0), expected), 0.02);
}

TEST(Reference, IsDarkOnTheFarSideOfAThinSurface) {
  const std::string below = R"({"position": [0, -3, 2], "target": [0, 0, 0], "fov_y": 40})";
  for (const char* spec : {"reference", "hard", "pcf", "pcss"}) {
    EXPECT_EQ(Stage(make_scene(below, kPanel, kFloor), spec).run_to(0), Image<float>(kSize, 0)) << spec;
  }
}

TEST(Reference, TracesInstancesAsItTracesCopies) {
  // 140 spheres of 4,000 triangles are over the count at which a mesh is instanced; 100 are not.
  const auto draw = [](int spheres) {
    const std::string row = fmt::format(R"(, {{"shape": "sphere", "segments": 64, "position": [-3, 2, 0],
        "scale": [1.3, 0.4, 3], "rotation": [20, 0, 30], "repeat": {{"count": {}, "offset": [1.5, 0, 0]}}}})",
                                        spheres);
    return Stage(make_scene(kCamera, kPanel, kFloor + row), "reference:samples=16").run_to(0);
  };
  const Image<float> copies = draw(100);
  EXPECT_LT(mean_of(copies), 0.9);
  EXPECT_LT(rmse(draw(140), copies), 0.003);
}

}  // namespace
}  // namespace shadowlab::test
