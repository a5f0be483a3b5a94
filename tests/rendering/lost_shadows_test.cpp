// Frames in which a technique could lose a shadow, or paint one that is not there.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "measure/metrics.h"
#include "tests/support/stage.h"

namespace shadowlab::test {
namespace {

const std::string kYardSun =
    R"({"type": "directional", "position": [0, 4, -8], "target": [0, 0, 0], "angle": 0.2})";
// A wall will hide the far box and its long shadow, while the near box keeps the window small.
const std::string kYard =
    R"({"shape": "plane", "scale": 200}, {"shape": "box", "position": [0, 2, -20], "scale": [10, 4, 2]},
                             {"shape": "box", "position": [1, 0.3, 3], "scale": 0.6},)";
const std::string kYardCamera = R"({"position": [0, 4, 8], "target": [0, 0, -10], "fov_y": 35})";

void expect_every_frame_right(const Scene& scene, int frames, const std::vector<std::string>& specs,
                              double limit, ivec2 size = kSize) {
  std::vector<Image<float>> truths;
  for (int frame = 0; frame < frames; ++frame) truths.push_back(truth_of(scene, size, frame));
  ASSERT_TRUE(std::ranges::any_of(
      truths, [](const Image<float>& truth) { return std::ranges::min(truth.pixels) == 0; }));
  for (const std::string& spec : specs) {
    Stage stage(scene, spec, size);
    for (int frame = 0; frame < frames; ++frame) {
      Mean squares;
      add_squared_errors(squares, error_image(stage.run_to(frame), truths[frame]));
      EXPECT_LE(squares.root().value_or(0), limit) << spec << " in frame " << frame;
    }
  }
}

// A lost shadow gives 0.1 to 0.2.
void expect_no_shadow_lost(const Scene& scene) {
  expect_every_frame_right(scene, 8, {"hard", "temporal_pcss", "adaptive"}, 0.04);
  expect_every_frame_right(scene, 8, {"hybrid"}, 0.08);  // New pixels have the noise of one ray.
}

TEST(Uncovered, BehindAWallThatVanishes) {
  const std::string wall = R"({"shape": "box", "scale": [14, 8, 0.1], "position": [0, 4, 0],
                               "keys": [{"time": 0, "visible": true}, {"time": 0.06, "visible": false}]})";
  expect_no_shadow_lost(make_scene(kYardCamera, kYardSun, kYard + wall));
}

TEST(Uncovered, BetweenDoorsThatOpen) {
  const auto door = [](int side) {
    return fmt::format(
        R"({{"shape": "box", "scale": [7, 8, 0.1], "keys": [{{"time": 0.05, "position": [{}, 4, 0]}},
                                                                        {{"time": 0.2, "position": [{}, 4, 0]}}]}})",
        3.5 * side, 4.5 * side);
  };
  expect_no_shadow_lost(make_scene(kYardCamera, kYardSun, kYard + door(-1) + "," + door(1)));
}

TEST(Uncovered, RoundACorner) {
  const std::string camera = R"({"fov_y": 35, "target": [0, 0, -10],
                                 "keys": [{"time": 0, "position": [6, 4, 8]}, {"time": 0.15, "position": [10.5, 4, 8]}]})";
  const std::string wall = R"({"shape": "box", "scale": [14, 8, 0.1], "position": [0, 4, 6]})";
  expect_no_shadow_lost(make_scene(camera, kYardSun, kYard + wall));
}

TEST(ThinImages, KeepTheirShadows) {
  const Scene scene =
      make_scene(R"({"position": [0, 5, 8], "target": [0, 0, 0], "fov_y": 40})",
                 R"({"type": "directional", "position": [0, 8, -3], "target": [0, 0, 0], "angle": 2})",
                 kFloor + R"(, {"shape": "box", "position": [0, 1.5, -0.5]}, {"shape": "sphere",
                                     "keys": [{"time": 0, "position": [-2, 1, 0]}, {"time": 0.2, "position": [2, 1, 1]}]})");
  expect_every_frame_right(scene, 4, {"hard", "pcss", "vsm", "adaptive", "hybrid", "sparse_rays"}, 0.01,
                           {997, 1});
  expect_every_frame_right(scene, 8, {"sparse_rays", "sparse_rays:preset=low"}, 0.02, {1021, 5});
}

TEST(Hybrid, PaintsNoUmbraBehindACasterBesideALamp) {
  const Scene scene =
      make_scene(kCamera, R"({"type": "point", "position": [0, 3, 0], "radius": 0.1})",
                 kFloor + R"(, {"shape": "torus", "scale": [0.5, 0.3, 0.5], "position": [0, 2.8, 0]})");
  const Image<float> truth = truth_of(scene);
  const double traced = rmse(Stage(scene, "denoised_rays").run_to(7), truth);
  for (const char* spec : {"hybrid", "hybrid:bounds=false", "hybrid:tap_reach=1000000"})
    EXPECT_LT(rmse(Stage(scene, spec).run_to(7), truth), traced + 0.01) << spec;
}

TEST(Volumes, CountAnyNumberOfLayers) {
  for (const char* texture : {"", R"("texture": "leaves",)"}) {
    const Scene scene =
        make_scene(kCamera, R"({"type": "directional", "position": [-6, 8, -3], "target": [0, 0, 0]})",
                   fmt::format(R"({}, {{"shape": "plane", "scale": 2, "position": [0, 1, 0], {}
                                                        "repeat": {{"count": 512, "offset": [0, 0.001, 0]}}}})",
                               kFloor, texture));
    EXPECT_LT(rmse(Stage(scene, "shadow_volumes").run_to(0), truth_of(scene)), 0.02) << texture;
  }
  const Scene simple = make_scene(kCamera, kPanel, kFloor + R"(, {"shape": "torus", "position": [0, 1, 0]},
                                                                 {"shape": "foliage", "position": [2, 1, 0]})");
  EXPECT_EQ(Stage(simple, "shadow_volumes:counter=stencil").run_to(0),
            Stage(simple, "shadow_volumes").run_to(0));
}

const std::string kHungBall = R"(, {"shape": "sphere", "position": [0, 1, 0]})";

TEST(NearPlane, PassesABarBeforeTheLightsCentre) {
  const std::string window =
      R"({"type": "rect", "position": [0, 10, 0], "target": [0, 0, 0], "up": [0, 0, 1], "size": [2, 2]})";
  const Scene barred = make_scene(
      kCamera, window,
      kFloor + kHungBall + R"(, {"shape": "box", "position": [0, 9.9, 0], "scale": [0.15, 0.1, 2]})");
  const Image<float> truth = truth_of(barred);
  EXPECT_GT(rmse(Stage(barred, "pcss:map_near=0").run_to(0), truth), 0.6);
  for (const char* spec : {"pcss", "pcss:projection=virtual", "pcss:projection=lispsm", "smrt", "moment_soft",
                           "adaptive:grid=1"})
    EXPECT_LT(rmse(Stage(barred, spec).run_to(0), truth), 0.13) << spec;
  const Scene bulb =
      make_scene(kCamera, R"({"type": "point", "position": [0, 6, 0], "radius": 0.5})",
                 kFloor + kHungBall + R"(, {"shape": "sphere", "position": [0, 6, 0], "scale": 0.15})");
  EXPECT_LT(rmse(Stage(bulb, "pcss").run_to(0), truth_of(bulb)), 0.06);
}

TEST(NearPlane, KeepsAShutterAndALampshade) {
  const std::string lamp = R"({"type": "point", "position": [0, 4, 0], "radius": 0.3})";
  for (
      const auto& [light, cover] :
      {std::pair(kPanel, R"({"shape": "box", "position": [0, 9.9, 0], "scale": [3, 0.02, 3]})"),
       {kPanel,
        R"({"shape": "box", "position": [0, 9.9, 0], "scale": [0.95, 0.02, 3], "keys": [{"time": 0, "visible": true}, {"time": 9, "visible": false}]})"},
       {lamp, R"({"shape": "box", "position": [0.8, 3.6, 0], "scale": [2, 0.02, 2]})"}}) {
    const Scene scene = make_scene(kCamera, light, kFloor + kHungBall + "," + cover);
    const Image<float> kept = Stage(scene, "pcss:map_near=0").run_to(0);
    ASSERT_LT(mean_of(kept), 0.7);
    for (const char* spec : {"pcss", "pcss:map_near=2"})
      EXPECT_EQ(Stage(scene, spec).run_to(0), kept) << cover << spec;
  }
}

const std::string kWireSun =
    R"({"type": "directional", "position": [-4, 6, -3], "target": [0, 0, 0], "angle": 0.3})";
const std::string kWires =
    R"(, {"shape": "box", "position": [0, 2, -2.5], "scale": [7, 0.05, 0.05], "rotation": [0, 10, 0],
                                 "repeat": {"count": 6, "offset": [0, 0, 0.6]}})";
const std::string kMover =
    R"(, {"shape": "sphere", "scale": 0.3, "keys": [{"time": 0, "position": [-3, 1, 2]}, {"time": 2, "position": [-2, 1, 2]}]})";

TEST(SparseRays, EveryPresetConvergesOnWires) {
  const Scene scene = make_scene(kCamera, kWireSun, kFloor + kWires);
  const Image<float> truth = truth_of(scene);
  for (const char* preset : {"low", "medium", "high", "ultra"})
    EXPECT_LT(rmse(Stage(scene, fmt::format("sparse_rays:preset={}", preset)).run_to(39), truth), 0.008)
        << preset;
}

TEST(SparseRays, OneMoverDoesNotKeepWiresDashed) {
  const Scene scene = make_scene(kCamera, kWireSun, kFloor + kWires + kMover);
  EXPECT_LT(rmse(Stage(scene, "sparse_rays:tolerance=0.03,aging=0").run_to(39), truth_of(scene, kSize, 39)),
            0.008);
}

TEST(SparseRays, SettlesUnderADitheredMask) {
  for (const std::string& others : {std::string(), kMover}) {
    Scene scene = make_scene(
        kCamera, R"({"type": "directional", "position": [-4, 6, -3], "target": [0, 0, 0], "angle": 2})",
        R"({"shape": "plane", "position": [-2, 2, -2], "scale": 2, "texture": "leaves", "texture_size": 0.5},)" +
            kFloor + others);
    Texture dither{ColorImage(ivec2(64))};
    for (int i = 0; i < 64 * 64; ++i) dither.image.pixels[i] = u8vec4((i + i / 64) % 2 == 0 ? 255 : 0);
    Model sheet = *scene.objects.front().model;
    sheet.surfaces.front().material.mask = std::make_shared<Texture>(std::move(dither));
    scene.objects.front().model = std::make_shared<Model>(std::move(sheet));
    const Image<float> truth = Stage(scene, "reference:samples=2048").run_to(99);
    EXPECT_EQ(count_differing(Stage(scene, "sparse_rays").run_to(99), truth, 0.15F), 0);
  }
}

}  // namespace
}  // namespace shadowlab::test
