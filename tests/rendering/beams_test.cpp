// Beams against the reference, and sparse_rays's use of them.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include "import/scene_reader.h"
#include "tests/support/stage.h"

namespace shadowlab::test {
namespace {

const std::array<std::string, 4> kBeamLights{
    R"({"type": "rect", "position": [-1, 6, -1], "target": [0, 0, 0], "size": [1.5, 0.4], "fov": 140})",
    R"({"type": "disk", "position": [2, 5, -2], "target": [0, 0, 0], "radius": 0.5, "fov": 140})",
    R"({"type": "directional", "position": [-1, 2, -1], "target": [0, 0, 0], "angle": 8})",
    R"({"type": "point", "position": [0, 3.5, 0], "radius": 0.3})"};

// Closed, mirrored, masked and instanced; and a roof beyond the lamps, which hides none of them.
const std::string kBeamCasters = kFloor + R"(,
    {"shape": "torus", "position": [-1.5, 1, 0], "scale": [-1.5, 1.5, 1.5]},
    {"shape": "plane", "texture": "leaves", "texture_size": 2, "position": [1.5, 1, -1], "scale": 2},
    {"shape": "box", "position": [0, 8, 0], "scale": [5, 0.1, 5]},
    {"shape": "box", "scale": [-1, 0.5, 1], "keys": [{"time": 5, "position": [0.5, 1, 1]}, {"time": 6, "position": [1, 1, 1]}]})";

TEST(Beams, OneIsNearTheTruthAndManyHaveNoBias) {
  for (const std::string& light : kBeamLights) {
    const Scene scene = make_scene(kCamera, light, kBeamCasters);
    const Image<float> truth = Stage(scene, "reference:samples=1024").run_to(0);
    ASSERT_GT(count_differing(truth, Image<float>(kSize, 1), 0.1F), 1000) << light;
    EXPECT_LT(rmse(Stage(scene, "ray_traced:samples=1,beam_rows=8").run_to(0), truth), 0.02) << light;
    EXPECT_LT(rmse(Stage(scene, "ray_traced:samples=16,beam_rows=6").run_to(0), truth), 0.008) << light;
  }
}

TEST(Beams, NoRaySlipsThroughAFineMesh) {
  const Scene scene =
      make_scene(kCamera, kPanel, kFloor + R"(, {"shape": "sphere", "position": [0, 4, 0], "scale": 2.5})");
  const Image<float> truth = Stage(scene, "reference:samples=1024").run_to(0);
  Stage stage(scene, "ray_traced:samples=1,beam_rows=8");
  const Image<float> found = stage.run_to(0);
  const Image<dvec3> points = stage.world_points();
  int umbra = 0;
  for (std::size_t i = 0; i < points.pixels.size(); ++i) {
    if (!(glm::length(points.pixels[i]) < 1.3)) continue;
    ++umbra;
    ASSERT_EQ(truth.pixels[i], 0);
    ASSERT_EQ(found.pixels[i], 0);
  }
  EXPECT_GT(umbra, 1000);
}

double traced_share(Stage& stage, int frame) {
  stage.run_to(frame);
  return stage.renderer().take_stats(true).back().reevaluated;
}

TEST(SparseRays, ConvergesAtRestAndThenTracesNothing) {
  for (const std::string& light : kBeamLights) {
    const Scene scene = make_scene(kCamera, light, kBeamCasters);
    Stage stage(scene, "sparse_rays:budget=200,tolerance=0.005", kSize, gl::Clock::kFencedWall);
    int frame = 0;
    while (traced_share(stage, frame) > 0 && frame < 3000) frame += 10;
    EXPECT_EQ(traced_share(stage, frame + 1), 0) << light;
    EXPECT_LT(rmse(stage.run_to(frame + 1), Stage(scene, "reference:samples=1024").run_to(0)), 0.006)
        << light;
  }
}

TEST(SparseRays, IsNearTheTruthSoonAfterAMoverHasStopped) {
  const Scene scene = make_scene(kCamera, kPanel, kFloor + R"(, {"shape": "box", "scale": [1.5, 0.1, 1.5],
      "keys": [{"time": 0, "position": [-2, 2, 0]}, {"time": 0.25, "position": [1, 2, 0], "rotation": [0, 40, 0]}]})");
  EXPECT_LT(rmse(Stage(scene, "sparse_rays").run_to(25), truth_of(scene, kSize, 25)), 0.006);
}

TEST(SparseRays, ItsBudgetSetsItsLookupsAndItsError) {
  const Scene scene = load_scene(find_scene("courtyard", {}), {});
  const Image<float> truth = truth_of(scene, kSize, 8);
  const auto measure = [&](double budget) {
    Stage stage(scene, fmt::format("sparse_rays:budget={}", budget));
    stage.renderer().count(Counts::kLookups);
    const double error = rmse(stage.run_to(8), truth);
    return dvec2(stage.renderer().take_stats(true).back().lookups.value_or(0), error);
  };
  const dvec2 low = measure(5);
  const dvec2 high = measure(40);
  EXPECT_GT(high.x - low.x, 35 * 0.25);
  EXPECT_LT(high.x - low.x, 35);
  EXPECT_LT(high.y, 0.7 * low.y);
}

std::vector<double> lookups_by_frame(const Scene& scene, const std::string& spec, int last) {
  Stage stage(scene, spec);
  stage.renderer().count(Counts::kLookups);
  stage.run_to(last);
  std::vector<double> lookups;
  for (const auto& frame : stage.renderer().take_stats(true)) lookups.push_back(frame.lookups.value_or(0));
  return lookups;
}

TEST(SparseRays, CatchesUpAfterACutWithUnderTwiceItsUsualWork) {
  const Scene scene =
      make_scene(R"({"fov_y": 40, "target": [0, 0, 0], "keys": [{"time": 0, "position": [0, 5, 5]},
      {"time": 0.154, "position": [0.2, 5, 5]}, {"time": 0.162, "position": [6, 4, 0]}, {"time": 1, "position": [6, 4, 1]}]})",
                 kBeamLights[1], kBeamCasters);
  const std::vector<double> lookups = lookups_by_frame(scene, "sparse_rays", 20);
  EXPECT_GT(lookups[10], 1.1 * lookups[20]);
  EXPECT_LT(*std::max_element(lookups.begin() + 10, lookups.end()), 2 * lookups[20]);
}

TEST(SparseRays, LeavesMostOfItsBudgetOnAnEasyView) {
  const Scene scene =
      make_scene(R"({"fov_y": 40, "target": [0, 0, 0], "keys": [{"time": 0, "position": [0, 5, 5]},
      {"time": 2, "position": [1, 5, 5]}]})",
                 kPanel, kFloor + R"(, {"shape": "plane", "position": [2, 3, 0], "scale": 0.3})");
  EXPECT_LT(lookups_by_frame(scene, "sparse_rays", 20).back(),
            0.85 * lookups_by_frame(scene, "sparse_rays:urgent_error=0.001", 20).back());
  EXPECT_LT(rmse(Stage(scene, "sparse_rays").run_to(20), truth_of(scene, kSize, 20)), 0.004);
}

TEST(SparseRays, FindsTheShadowsOfLedgesUnderAPixelHigh) {
  const Scene scene = make_scene(
      R"({"fov_y": 40, "target": [0, 0, 0], "keys": [{"time": 0, "position": [0, 5, 5]}, {"time": 1, "position": [1, 5, 6]}]})",
      R"({"type": "directional", "position": [-1, 1.5, -1], "target": [0, 0, 0], "angle": 1})",
      kFloor + R"(, {"shape": "box", "position": [0, 0, -3], "rotation": [0, 4, 0], "scale": [9, 0.05, 0.5],
                    "repeat": {"count": 6, "offset": [0, 0, 1.1]}})");
  const Image<float> truth = truth_of(scene, kSize, 12);
  EXPECT_LT(rmse(Stage(scene, "sparse_rays").run_to(12), truth),
            0.5 * rmse(Stage(scene, "sparse_rays:detail_error=0").run_to(12), truth));
}

TEST(SparseRays, KeepsLightOutOfARoomWhoseWallsHaveNoThickness) {
  const Scene scene = make_scene(
      R"({"position": [2, 1.4, 2.5], "target": [-3, 1.8, -3], "fov_y": 70})",
      R"({"type": "rect", "position": [-6, 5, 3], "target": [0, 0, 0], "size": [8, 8], "fov": 140})",
      R"({"shape": "box", "position": [0, 1.5, 0], "scale": [6, 3, 6]})");
  EXPECT_EQ(std::ranges::max(Stage(scene, "sparse_rays").run_to(2).pixels), 0);
}

TEST(SparseRays, FollowsLevelsOfDetailAsTheyFade) {
  const Scene scene = load_scene(find_scene("sphere_to_cube", {}), {});
  // At this size the fade's pattern is as fine as the pixels, so all of those in its shadow need a beam.
  Stage stage(scene, "sparse_rays:budget=300+lod_blend");
  Stage rays(scene, "ray_traced:samples=4,beam_rows=8+lod_blend");
  for (const int frame : {36, 58, 88}) {
    rays.renderer().render_through(frame);
    EXPECT_LT(rmse(stage.run_to(frame), rays.renderer().read_visibility()), 0.03) << frame;
  }
}

}  // namespace
}  // namespace shadowlab::test
