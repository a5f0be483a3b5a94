// The fit to what the frame shows.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "maps/map_advice.h"
#include "tests/support/grounds.h"
#include "tests/support/property.h"
#include "tests/support/stage.h"

namespace shadowlab::test {
namespace {

const std::string kHighSun =
    R"({"type": "directional", "position": [-4, 8, -3], "target": [0, 0, 0], "angle": 0.53})";
const std::string kToHorizon = R"({"position": [0, 2, 6], "target": [0, 0.5, 0], "fov_y": 45})";
const std::string kPanning =
    R"({"fov_y": 45, "keys": [{"time": 0, "position": [0, 2, 6], "target": [0, 0.5, 0]},
    {"time": 0.4, "position": [1, 2, 5], "target": [-6, 0, 2]}]})";

class OnWideGround : public testing::TestWithParam<std::string> {};

TEST_P(OnWideGround, ShadowsAreAsFineAsOnASmallOne) {
  const auto scene = [] { return scene_on_ground(GetParam(), 2000, kToHorizon, kHighSun); };
  const Image<float> truth = truth_of(scene());
  for (const char* spec : {"hard", "pcss", "adaptive", "pcss:cascades=4"})
    EXPECT_LT(rmse(Stage(scene(), spec).run_to(0), truth), 0.025) << spec;
}

INSTANTIATE_TEST_SUITE_P(Fit, OnWideGround, testing::ValuesIn(ground_kinds()),
                         [](const auto& test) { return test.param; });

TEST(Fit, EachKindLeavesOutAGroundThatShadowsNothing) {
  const auto scene = [] { return scene_on_ground("slab", 2000, kToHorizon, kHighSun); };
  for (const char* fit : {"stable", "tight", "scene"})
    EXPECT_LT(rmse(Stage(scene(), fmt::format("hard:map_fit={}", fit)).run_to(0), truth_of(scene())), 0.025)
        << fit;
}

TEST(Fit, AWideRoofStillCastsItsShadow) {
  const auto scene = [] {
    return make_scene(kCamera, kHighSun, R"({"shape": "plane", "scale": 2000},
        {"shape": "plane", "position": [-1005, 10, 0], "scale": 2000})");
  };
  const Image<float> truth = truth_of(scene());
  EXPECT_GT(rmse(Image<float>(kSize, 1), truth), 0.5);
  for (const char* spec : {"pcss", "adaptive"})
    EXPECT_LT(rmse(Stage(scene(), spec).run_to(0), truth), 0.02) << spec;
}

TEST(Fit, WhatIsHiddenCostsNothing) {
  const auto error = [](const std::string& spec, double far, const std::string& beyond) {
    const Scene scene = make_scene(
        fmt::format(R"({{"position": [0, 2, 6], "target": [0, 0.5, 0], "far": {}}})", far), kHighSun,
        R"({"shape": "box", "position": [0, -0.5, 0], "scale": [16, 1, 16]}, {"shape": "sphere", "position": [0, 1, 0]},
                               {"shape": "box", "position": [0, 3, -4], "scale": [16, 6, 0.2]})" +
            beyond);
    return rmse(Stage(scene, spec).run_to(0), truth_of(scene));
  };
  const std::string town = R"(, {"shape": "plane", "position": [0, -1, 0], "scale": 2000},
      {"shape": "box", "position": [0, 0, -100], "scale": 9, "repeat": {"count": 9, "offset": [5, 0, -100]}})";
  for (const char* spec :
       {"hard:map_size=256", "pcss:map_size=256", "pcss:map_size=256,cascades=4", "adaptive:map_size=256"})
    EXPECT_LT(error(spec, 1000, town), 1.1 * error(spec, 30, "")) << spec;
}

TEST(Fit, AFrameIsTheSameHoweverItWasReached) {
  for (const char* spec :
       {"pcss", "hard:cascades=3", "hard:map_fit=tight", "pcf:projection=virtual,map_size=64"}) {
    Stage all(scene_on_ground("plane", 100, kPanning, kHighSun), spec);
    Stage last(scene_on_ground("plane", 100, kPanning, kHighSun), spec);
    for (const int frame : {1, 7, 16}) {
      last.renderer().render_through(frame);
      EXPECT_EQ(count_differing(last.renderer().read_visibility(), all.run_to(frame), 0), 0) << spec << frame;
    }
  }
}

TEST(Fit, ShadowsThatComeIntoViewAreThereAtOnce) {
  const auto scene = [] {
    return make_scene(R"({"fov_y": 30, "keys": [{"time": 0, "position": [0, 4, 6], "target": [0, 0, 0]},
        {"time": 0.2, "position": [0, 4, 6], "target": [12, 0, 0]}]})",
                      kHighSun, R"({"shape": "plane", "scale": 2000},
        {"shape": "sphere", "position": [0, 1, -1], "repeat": {"count": 20, "offset": [1.5, 0, 0]}})");
  };
  Stage stage(scene(), "hard:map_fit=tight");
  for (int frame = 0; frame < 12; ++frame)
    EXPECT_LT(rmse(stage.run_to(frame), truth_of(scene(), kSize, frame)), 0.04) << frame;
}

TEST(Fit, AMoverAgainstTheSkyHasItsOwnShadowAtOnce) {
  const auto scene = [] {
    return make_scene(kToHorizon, kHighSun,
                      R"({"shape": "plane", "scale": 2000}, {"shape": "sphere", "position": [-3, 0.5, 0]},
        {"interpolation": "step", "keys": [{"time": 0, "position": [30, 2.2, 0]}, {"time": 0.06, "position": [2, 2.2, 0]}],
         "children": [{"shape": "box", "scale": [1, 0.1, 1], "position": [0, -0.9, 0]}, {"shape": "box", "scale": [0.6, 0.1, 0.6], "position": [-0.2, -0.5, -0.1]}]})");
  };
  Stage stage(scene(), "hard");
  const Image<float> at_once = stage.run_to(4);
  EXPECT_LT(count_differing(at_once, stage.run_to(9), 0.5F), 8);
}

TEST(Fit, LowThingsInTheMeshOfAWideGroundCastShadows) {
  const auto scene = [] { return scene_on_ground("one_mesh", 20000, kToHorizon, kHighSun); };
  EXPECT_LT(rmse(Stage(scene(), "pcss").run_to(0), truth_of(scene())), 0.025);
}

int g_waits = 0;
std::vector<GLsync> g_fences;
PFNGLFENCESYNCPROC g_fence_sync = nullptr;
PFNGLCLIENTWAITSYNCPROC g_wait_sync = nullptr;

TEST(Fit, WaitsOnlyForWhatWasQueuedTwoFramesBefore) {
  Stage stage(scene_on_ground("plane", 100, kPanning, kHighSun), "hard");
  stage.run_to(3);
  stage.renderer().reset();
  g_fence_sync = std::exchange(glad_glFenceSync, [](GLenum kind, GLbitfield flags) {
    return g_fences.emplace_back(g_fence_sync(kind, flags));
  });
  g_wait_sync = std::exchange(glad_glClientWaitSync, [](GLsync fence, GLbitfield flags, GLuint64 timeout) {
    ++g_waits;
    EXPECT_TRUE(g_fences.size() >= 2 && fence == g_fences[g_fences.size() - 2]);
    return g_wait_sync(fence, flags, timeout);
  });
  for (int frame = 0; frame < 8; ++frame) stage.renderer().render(stage.scene().time_of(frame));
  glad_glFenceSync = g_fence_sync;
  glad_glClientWaitSync = g_wait_sync;
  EXPECT_GE(g_waits, 5);
}

TEST(Fit, TheReductionCountsAsShadowTime) {
  Stage stage(make_scene(kCamera, kPanel, kFloor), "hard", kSize, gl::Clock::kFencedWall);
  stage.run_to(0);
  const std::vector<gl::PassTime> passes = stage.renderer().take_stats(true).front().passes;
  const auto pass = std::ranges::find(passes, "receivers", &gl::PassTime::name);
  EXPECT_TRUE(pass != passes.end() && pass->is_shadow && pass->ms > 0);
}

TEST(Fit, ACoarseMapIsNamedWithSettingsThatHelp) {
  const auto advice = [](const std::string& spec) {
    Stage stage(make_scene(kToHorizon, kHighSun, R"({"shape": "plane", "scale": 400},
        {"shape": "box", "scale": [1, 4, 1], "scatter": {"count": 1000, "size": [400, 400]}})"),
                spec);
    stage.run_to(0);
    return stage.renderer().advice();
  };
  for (const char* technique : {"hard", "vsm", "adaptive"}) {
    const std::vector<Advice> given = advice(fmt::format("{}:map_size=256", technique));
    ASSERT_EQ(given.size(), 1U) << technique;
    EXPECT_THAT(given[0].fault, testing::ContainsRegex("[0-9]+ pixels wide"));
    EXPECT_GE(given[0].settings.size(), 2U);
    for (const std::string& setting : given[0].settings)
      EXPECT_TRUE(advice(fmt::format("{}:{}", technique, setting)).empty()) << technique << setting;
  }
}

TEST(Fit, RandomScenesStayNearTheReference) {
  for_all(40, [] {
    const double scale = std::pow(10, uniform(-2, 3));
    const auto place = [&](double distance, double low_degrees, double high_degrees) {
      const double up = glm::radians(uniform(low_degrees, high_degrees));
      const double round = uniform(0, 2 * kPi);
      const dvec3 point = scale * distance *
                          dvec3(std::cos(up) * std::cos(round), std::sin(up), std::cos(up) * std::sin(round));
      return fmt::format(R"("position": [{}, {}, {}], "target": [0, 0, 0])", point.x, point.y, point.z);
    };
    const std::string camera =
        fmt::format(R"({{{}, "fov_y": {}}})", place(uniform(6, 20), 12, 80), uniform(30, 70));
    const double distance = std::pow(10, uniform(0.8, 2.5));
    const double radius = scale * distance * uniform(0.002, 0.02);
    const std::string kind = one_of<std::string>(
        {fmt::format(R"("type": "directional", "angle": {})", uniform(0.2, 2)),
         fmt::format(R"("type": "point", "radius": {})", radius),
         fmt::format(R"("type": "disk", "radius": {}, "fov": {})", radius, uniform(60, 179))});
    const std::string light = fmt::format("{{{}, {}}}", kind, place(distance, 15, 89));
    const std::string ground = one_of(ground_kinds());
    const double width = std::pow(10, uniform(1.3, 3.5));
    const std::string spec = one_of<std::string>({"pcss", "adaptive", "pcss:projection=virtual"});
    const auto scene = [&] { return scene_on_ground(ground, width, camera, light, scale); };
    const double error = rmse(Stage(scene(), spec).run_to(0), truth_of(scene()));
    if (!(error < 0.04))
      RC_FAIL(fmt::format("{} has an RMSE of {} on {} of {} x {}\n{}\n{}", spec, error, ground, width, scale,
                          camera, light));
  });
}

}  // namespace
}  // namespace shadowlab::test
