// No temporal technique leaves a trail or a stale shadow, and each converges to what it should.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include "measure/metrics.h"
#include "tests/support/stage.h"

namespace shadowlab::test {
namespace {

const std::string kLamp =
    R"({"type": "rect", "position": [-1, 10, -3], "target": [0, 0, 0], "size": [0.6, 0.6], "fov": 100})";
const std::string kSun =
    R"({"type": "directional", "position": [-1, 10, -3], "target": [0, 0, 0], "angle": 3})";
const std::string kStill =
    kFloor + R"(, {"shape": "box", "position": [0.6, 3, -0.2], "scale": [0.8, 0.05, 1.6]},
    {"shape": "box", "position": [-2, 0.4, 1], "scale": 0.8, "rotation": [0, 25, 0]})";

// Keys for one field, at frames rather than times.
std::string keys(const std::string& field, const std::vector<std::pair<int, std::string>>& values) {
  std::vector<std::string> items;
  for (const auto& [frame, value] : values)
    items.push_back(fmt::format(R"({{"time": {}, "{}": {}}})", frame / 60.0, field, value));
  return fmt::format(R"("keys": [{}])", fmt::join(items, ", "));
}

std::string walking_camera(int frames, const std::string& to) {
  return R"({"target": [0, 0, 0], "fov_y": 40, )" + keys("position", {{0, "[0, 5, 5]"}, {frames, to}}) + "}";
}

std::string slab(const std::vector<std::pair<int, std::string>>& path,
                 const std::string& more = R"("scale": [1, 0.05, 1])") {
  return fmt::format(R"(, {{"shape": "box", {}, {}}})", more, keys("position", path));
}

struct Story {
  std::string name;
  std::function<Scene(const std::string& light)> make;
};

Story story(std::string name, const std::string& camera, const std::string& mover) {
  return {std::move(name),
          [=](const std::string& light) { return make_scene(camera, light, kStill + mover); }};
}

// A strip whose far end a bone swings, while its object stays where it is.
Scene skinned_scene(const std::string& light) {
  Scene scene = make_scene(kCamera, light, kStill + R"(, {"shape": "plane", "position": [-1, 1.5, -0.5]})");
  auto model = std::make_shared<Model>(*scene.objects.back().model);
  Model::Motion swing{.rotation = Track(glm::dquat(1, 0, 0, 0)), .scale = Track(dvec3(1))};
  swing.position.keys = {{0.1, dvec3(0)}, {0.2, dvec3(2.5, 0, 1)}, {0.3, dvec3(0)}};
  model->nodes.push_back({.motion = swing});
  model->surfaces[0].bones = {{.node = 0, .influences = {{0, 1}, {2, 1}}},
                              {.node = 1, .influences = {{1, 1}, {3, 1}}}};
  model->duration = 10;
  scene.objects.back().model = model;
  return scene;
}

Scene moving_light_scene(const std::string& light) {
  const std::string path = keys("position", {{8, "[-1, 10, -3]"}, {16, "[5, 10, -3]"}});
  return make_scene(walking_camera(24, "[2, 5, 5]"), light.substr(0, light.size() - 1) + ", " + path + "}",
                    kStill);
}

const std::vector<Story> kStories{
    story("starts", kCamera, slab({{12, "[-1, 1.5, -1]"}, {24, "[2, 1.5, 0]"}})),
    story("stops", kCamera, slab({{0, "[-2, 1.5, -1]"}, {10, "[1, 1.5, 0]"}})),
    story("jumps", kCamera, slab({{12, "[-1, 1.5, -1]"}, {13, "[2, 1.5, 1]"}})),
    story("vanishes", kCamera, slab({{12, "[-2.5, 5, -3]"}, {13, "[300, 1.5, 1]"}})),
    story("leaves_the_view", kCamera, slab({{0, "[-1, 1.5, -1]"}, {16, "[14, 1.5, -1]"}})),
    story("passes_under_a_still_caster", kCamera, slab({{0, "[-2, 1, 0]"}, {24, "[3, 1, 0.5]"}})),
    story("passes_a_walking_camera", walking_camera(24, "[2, 5, 5]"),
          slab({{4, "[2, 1.5, -1]"}, {20, "[-2, 1.5, 0]"}})),
    story("is_a_few_texels_wide", kCamera,
          slab({{4, "[-2, 0.1, 0]"}, {24, "[2, 0.1, 0]"}}, R"("scale": [0.025, 0.02, 6])")),
    story("is_a_receiver", kCamera,
          slab({{4, "[-1.5, 0.6, 0.5]"}, {16, "[1.2, 0.6, 0.5]"}}, R"("scale": [2, 0.01, 2])")),
    {"is_the_only_one",
     [](const std::string& light) {
       return make_scene(kCamera, light, kFloor + slab({{4, "[-2, 1.5, 0]"}, {20, "[2, 1, 0]"}}));
     }},
    {"jumps_as_the_light_stops",
     [](const std::string& light) {
       const std::string path = keys("position", {{0, "[1, 10, -3]"}, {8, "[-1, 10, -3]"}});
       return make_scene(kCamera, light.substr(0, light.size() - 1) + ", " + path + "}",
                         kStill + slab({{0, "[-2, 1.5, -1]"}, {8, "[-1, 1.5, -1]"}, {9, "[2, 1.5, 1]"}}));
     }},
    {"is_skinned", skinned_scene},
    {"is_the_light_and_the_camera", moving_light_scene},
};

// Pixels around which `truth` is the same throughout, and which `image` gets wrong all the same. Aliasing
// and noise stay at shadow edges; a trail or a stale shadow does not.
int count_stale(const Image<float>& image, const Image<float>& truth, float threshold) {
  int stale = 0;
  for (int y = 1; y + 1 < truth.size.y; ++y) {
    for (int x = 1; x + 1 < truth.size.x; ++x) {
      bool is_flat = true;
      for (int i = 0; i < 9; ++i)
        is_flat = is_flat && truth.at(x + i % 3 - 1, y + i / 3 - 1) == truth.at(x, y);
      stale += is_flat && !(std::abs(image.at(x, y) - truth.at(x, y)) <= threshold) ? 1 : 0;
    }
  }
  return stale;
}

class Trails : public testing::TestWithParam<std::tuple<Story, bool>> {
 protected:
  // Plays the story under both, and hands each frame's pair of images to `check`.
  static void play(const std::string& spec, const std::string& memoryless,
                   const std::function<void(const Image<float>&, const Image<float>&)>& check) {
    const Scene scene = std::get<0>(GetParam()).make(std::get<1>(GetParam()) ? kSun : kLamp);
    Stage temporal(scene, spec);
    Stage fresh(scene, memoryless);
    const Image<float> first = fresh.run_to(0);
    int most_change = 0;
    for (int frame = 0; frame < 24 && !HasFailure(); ++frame) {
      SCOPED_TRACE(fmt::format("{}, frame {}", spec, frame));
      const Image<float> truth = fresh.run_to(frame);
      most_change = std::max(most_change, count_differing(truth, first, 0.3F));
      check(temporal.run_to(frame), truth);
    }
    EXPECT_TRUE(HasFailure() || most_change > 20) << "nothing happens in this story";
  }
};

TEST_P(Trails, TemporalHard) {
  play("temporal_hard", "hard:map_size=4096", [](const auto& image, const auto& truth) {
    EXPECT_LE(count_stale(image, truth, 0.4F), 8);
    EXPECT_LT(rmse(image, truth), 0.06);  // Resampling softens the edges.
  });
}

TEST_P(Trails, LightSampling) {
  play("light_sampling", "reference:samples=64", [](const auto& image, const auto& truth) {
    EXPECT_LE(count_stale(image, truth, 0.4F), 8);  // The PCSS fallback errs by less where casters overlap.
    EXPECT_LT(rmse(image, truth), 0.035);
  });
}

TEST_P(Trails, DenoisedRays) {
  play("denoised_rays", "reference:samples=64", [](const auto& image, const auto& truth) {
    EXPECT_LE(count_stale(image, truth, 0.4F), 8);
    EXPECT_LT(rmse(image, truth), 0.06);
  });
}

TEST_P(Trails, SparseRays) {
  play("sparse_rays", "reference:samples=64", [](const auto& image, const auto& truth) {
    EXPECT_LE(count_stale(image, truth, 0.4F), 8);
    EXPECT_LT(rmse(image, truth), 0.035);
  });
}

TEST_P(Trails, TemporalPcss) {
  const std::string samples = ":blocker_samples=64,filter_samples=64";
  for (const char* movement : {",movement=penumbra", ",movement=search"}) {
    play("temporal_pcss" + samples + movement, "pcss" + samples, [](const auto& image, const auto& truth) {
      EXPECT_LE(count_stale(image, truth, 0.2F), 2);  // Resampling can carry a value over a crease.
      EXPECT_LT(rmse(image, truth), 0.025);           // At this size, a walk blurs the edges by about 0.02.
    });
  }
}

INSTANTIATE_TEST_SUITE_P(Caster, Trails, testing::Combine(testing::ValuesIn(kStories), testing::Bool()),
                         [](const auto& test) {
                           return std::get<0>(test.param).name + (std::get<1>(test.param) ? "_sun" : "_lamp");
                         });

std::vector<double> reevaluated(Stage& stage, int last_frame) {
  stage.run_to(last_frame);
  std::vector<double> shares;
  for (const FrameStats& stats : stage.renderer().take_stats(true)) shares.push_back(stats.reevaluated);
  return shares;
}

TEST(TemporalPcss, WithAParkedCameraItEndsAtPcssAndThenDoesNoWork) {
  // With map_fit=scene, two posts at the corners keep the map's window the same throughout.
  const Scene scene = make_scene(
      walking_camera(6, "[1, 5, 5]"), kLamp,
      kStill + slab({{0, "[-1, 1, 0]"}, {30, "[1.9, 1, 0.4]"}}) +
          R"(, {"shape": "box", "position": [-4, 0.5, -4], "repeat": {"count": 2, "offset": [8, 0, 8]}})");
  Stage temporal(scene, "temporal_pcss:map_fit=scene", kSize, gl::Clock::kFencedWall);
  const std::vector<double> shares = reevaluated(temporal, 33);
  EXPECT_EQ(shares[0], 1);
  EXPECT_GT(shares[31], 0);  // The frame after the caster's last step.
  EXPECT_LT(shares[31], 0.15);
  EXPECT_EQ(shares[32], 0);
  EXPECT_LT(rmse(temporal.run_to(33), Stage(scene, "pcss:map_fit=scene").run_to(33)), 0.002);
}

TEST(TemporalPcss, AMoverBesideALampLeavesNoTrailAndCostsLittleInALargeMap) {
  const Scene scene = make_scene(
      kCamera, R"({"type": "point", "position": [0, 2.5, 0], "radius": 0.1})",
      kStill + slab({{0, "[-0.9, 2, 0.6]"}, {12, "[0.9, 2.4, 0.6]"}}, R"("scale": [0.3, 1.2, 0.1])"));
  Stage temporal(scene, "temporal_pcss:map_size=2048");
  Stage fresh(scene, "pcss:map_size=2048");
  temporal.renderer().count(Counts::kLookups);
  for (int frame = 0; frame < 12; ++frame)
    ASSERT_LE(count_stale(temporal.run_to(frame), fresh.run_to(frame), 0.2F), 2) << frame;
  // Spreading penumbrae over one whole face, in cells of 4 texels, would take about 700 for each pixel here.
  EXPECT_LT(temporal.renderer().take_stats(true).back().lookups.value_or(1e9), 350);
}

TEST(TemporalPcss, AMovingLightIsPlainPcssWhileAStillOneKeepsItsGain) {
  const std::string moving = R"({"type": "disk", "radius": 0.4, "target": [0, 0, 0], )" +
                             keys("position", {{0, "[4, 9, 0]"}, {60, "[-4, 9, 0]"}}) + "}";
  const Scene scene = make_scene(kCamera, moving + "," + kLamp, kStill);
  Stage temporal(scene, "temporal_pcss", kSize, gl::Clock::kFencedWall);
  EXPECT_EQ(reevaluated(temporal, 5)[5], 0.5);
  EXPECT_EQ(temporal.run_to(5), Stage(scene, "pcss").run_to(5));
}

TEST(TemporalPcss, BothRemediesReduceBlur) {
  const Scene scene = make_scene(walking_camera(60, "[1.5, 5, 5]"), kLamp, kStill);
  const Image<float> truth = Stage(scene, "pcss").run_to(60);
  const auto error = [&](const std::string& params) {
    return rmse(Stage(scene, "temporal_pcss:" + params).run_to(60), truth);
  };
  const double blurred = error("fetch=bilinear,refresh_period=0");
  EXPECT_LT(error("fetch=catmull_rom,refresh_period=0"), 0.7 * blurred);
  EXPECT_LT(error("fetch=bilinear,refresh_period=8,refresh_blend=0.5"), 0.7 * blurred);
}

TEST(TemporalHard, ConvergesOnACoarseMap) {
  const Scene scene =
      make_scene(kCamera, R"({"type": "spot", "position": [-1, 10, -3], "target": [0, 0, 0]})", kStill);
  const Image<float> truth = Stage(scene, "reference").run_to(0);
  const double hard = rmse(Stage(scene, "hard:map_size=64").run_to(0), truth);
  EXPECT_LT(rmse(Stage(scene, "temporal_hard:map_size=64").run_to(59), truth), 0.6 * hard);
  EXPECT_NEAR(rmse(Stage(scene, "temporal_hard:map_size=64,jitter=false,rotate=false").run_to(59), truth),
              hard, 0.2 * hard);
}

TEST(LightSampling, SeveralMapsAFrameConvergeSooner) {
  const Scene scene = make_scene(
      kCamera, kPanel, kStill + R"(, {"shape": "box", "position": [0, 6, 0], "scale": [0.5, 0.05, 2]})");
  const Image<float> truth = Stage(scene, "reference").run_to(0);
  const double one = rmse(Stage(scene, "light_sampling").run_to(7), truth);
  const double eight = rmse(Stage(scene, "light_sampling:samples=8").run_to(7), truth);
  EXPECT_LT(eight, 0.5 * one);
  EXPECT_NEAR(eight, rmse(Stage(scene, "light_sampling").run_to(63), truth), 0.002);
}

TEST(LightSampling, TheGuessAndTheFilterEachHelpEarlyOn) {
  const Scene scene = make_scene(kCamera, kPanel, kStill);
  const Image<float> truth = Stage(scene, "reference").run_to(0);
  Stage bare(scene, "light_sampling:first_guess=false,error_threshold=1");
  Stage filtered(scene, "light_sampling:first_guess=false");
  const double bare_error = rmse(bare.run_to(3), truth);
  EXPECT_LT(rmse(Stage(scene, "light_sampling:error_threshold=1").run_to(3), truth), 0.7 * bare_error);
  // The filter reads the previous frame's estimates, and is for display only.
  EXPECT_LT(rmse(filtered.run_to(4), truth), 0.95 * bare_error);
  bare.run_to(4);
  EXPECT_EQ(filtered.renderer().read_image("unfiltered"), bare.renderer().read_image("unfiltered"));
}

std::vector<std::string> temporal_techniques() {
  std::vector<std::string> names = shadow_techniques();
  std::erase_if(names, [](const std::string& name) { return !TechniqueSpec(name).temporal(); });
  return names;
}

class EveryTemporal : public testing::TestWithParam<std::string> {};
// Those that reuse a pixel or evaluate it whole.
class PaperTemporal : public EveryTemporal {};

TEST_P(EveryTemporal, ErrorDoesNotGrowIn600FramesOfDrift) {
  // The camera sways a fifth of a pixel a frame, and is back at the same place every 100 frames.
  const std::string camera = R"({"target": [0, 0, 0], "fov_y": 40, "loop": true, )" +
                             keys("position", {{0, "[0, 5, 5]"}, {50, "[1.2, 5, 5]"}, {100, "[0, 5, 5]"}}) +
                             "}";
  const std::string spot = R"({"type": "spot", "position": [-1, 10, -3], "target": [0, 0, 0]})";
  const Scene scene = make_scene(camera, GetParam() == "temporal_hard" ? spot : kLamp, kStill);
  Stage temporal(scene,
                 GetParam() + (TechniqueSpec(GetParam()).accepts("map_size=256") ? ":map_size=256" : ""));
  Stage rays(scene, "reference:samples=64");
  const auto mean_error = [&](int from) {
    Mean mean;
    for (int frame = from; frame < from + 100; frame += 10)
      mean.add(rmse(temporal.run_to(frame), rays.run_to(frame)));
    return mean.value().value_or(1);
  };
  const double early = mean_error(60);
  EXPECT_LT(mean_error(560), 1.1 * early);
}

TEST_P(EveryTemporal, KeepsItsHistoryUnderASunThatFollowsTheView) {
  const auto under = [&](const std::string& aim) {
    const std::string sun = fmt::format(R"({{"type": "directional", "angle": 4, {}}})", aim);
    return Stage(make_scene(kCamera, sun, kStill), GetParam()).run_to(8);
  };
  EXPECT_EQ(under(R"("keys": [{"time": 0, "position": [-4, 6, -3], "target": [0, 0, 0]},
                              {"time": 1, "position": [3.7, 6, -2.9], "target": [7.7, 0, 0.1]}])"),
            under(R"("position": [-4, 6, -3], "target": [0, 0, 0])"));
}

TEST_P(PaperTemporal, StartsAfreshOnACutOrAChangeOfTheLight) {
  const std::string camera = R"({"target": [0, 0, 0], "interpolation": "step", )" +
                             keys("position", {{0, "[0, 5, 5]"}, {3, "[5, 5, 0]"}}) + "}";
  Stage stage(make_scene(camera, kLamp, kStill), GetParam(), kSize, gl::Clock::kFencedWall);
  EXPECT_EQ(reevaluated(stage, 4), (std::vector<double>{1, 0, 0, 1, 0}));
  stage.scene().lights[0].size = Track(dvec2(2));
  EXPECT_EQ(reevaluated(stage, 5), std::vector<double>{1});
  EXPECT_EQ(stage.run_to(5), [&] {
    Stage fresh(stage.scene(), GetParam());
    fresh.renderer().render(5 / 60.0);
    return fresh.renderer().read_visibility();
  }());
}

TEST_P(PaperTemporal, ClaimsNoReuseWhenEverySurfaceMoves) {
  const std::string all = fmt::format(R"({{"children": [{}], {}}})", kStill,
                                      keys("position", {{0, "[0, 0, 0]"}, {9, "[1, 0, 0]"}}));
  Stage stage(make_scene(kCamera, kLamp, all), GetParam(), kSize, gl::Clock::kFencedWall);
  EXPECT_EQ(reevaluated(stage, 2), (std::vector<double>{1, 1, 1}));
}

TEST_P(PaperTemporal, OverscanGivesEnteringPixelsAHistory) {
  const std::string camera = R"({"position": [0, 5, 5], "fov_y": 40, )" +
                             keys("target", {{0, "[0, 0, 0]"}, {10, "[2, 0, 0]"}}) + "}";
  const Scene scene = make_scene(camera, kLamp, kStill);
  const std::string spec = GetParam() + (GetParam() == "temporal_pcss" ? ":refresh_period=0," : ":");
  Stage plain(scene, spec + "overscan=0", kSize, gl::Clock::kFencedWall);
  Stage wide(scene, spec + "overscan=0.2", kSize, gl::Clock::kFencedWall);
  EXPECT_GT(reevaluated(plain, 4)[4], 0.02);
  EXPECT_LT(reevaluated(wide, 4)[4], 0.003);
  EXPECT_LT(rmse(wide.run_to(4), plain.run_to(4)), 0.04);  // The same view.
}

INSTANTIATE_TEST_SUITE_P(All, EveryTemporal, testing::ValuesIn(temporal_techniques()),
                         [](const auto& test) { return test.param; });
INSTANTIATE_TEST_SUITE_P(All, PaperTemporal,
                         testing::Values("temporal_hard", "light_sampling", "temporal_pcss"),
                         [](const auto& test) { return test.param; });

}  // namespace
}  // namespace shadowlab::test
