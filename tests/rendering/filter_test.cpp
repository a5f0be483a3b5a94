// Biases, kernels, prefiltered maps' leaks, the penumbra mask and checkerboards.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <set>

#include "measure/metrics.h"
#include "tests/support/stage.h"

namespace shadowlab::test {
namespace {

const std::string kLowSun = R"({"type": "directional", "position": [-9, 5, -1], "target": [0, 0, 0]})";
const std::string kOverhead = R"({"type": "directional", "position": [0, 9, 0], "target": [0, 0, 0]})";

struct Faults {
  int acne = 0;   // Pixels that are wrongly dark.
  int leaks = 0;  // And wrongly lit.
};

Faults faults_of(const std::string& biases) {
  const auto draw = [](const std::string& spec) {
    return Stage(make_scene(kCamera, kLowSun, R"({"shape": "box", "position": [0, -1, 0], "scale": [9, 2, 9]},
        {"shape": "box", "position": [-1, 0.5, 0], "scale": [0.3, 1, 3]},
        {"shape": "box", "position": [4.2, 0, -4.2], "scale": 0.1, "repeat": {"count": 4, "rotation": [0, 90, 0]}})"),
                 spec)
        .run_to(0);
  };
  const Image<float> truth = draw("reference");
  const Image<float> drawn = draw("hard:map_size=512,map_fit=scene," + biases);
  Faults faults;
  for (std::size_t i = 0; i < truth.pixels.size(); ++i) {
    faults.acne += drawn.pixels[i] < truth.pixels[i] - 0.5F ? 1 : 0;
    faults.leaks += drawn.pixels[i] > truth.pixels[i] + 0.5F ? 1 : 0;
  }
  return faults;
}

TEST(Bias, EachKindCuresAcneAndTooMuchDetachesShadows) {
  const std::string none = "receiver_plane=false,slope_bias=0,constant_bias=0";
  EXPECT_GT(faults_of(none).acne, 5000);
  for (const std::string& cure : {std::string("receiver_plane=false,slope_bias=0,constant_bias=2"),
                                  std::string("receiver_plane=false,slope_bias=0.6,constant_bias=0"),
                                  std::string("slope_bias=0,constant_bias=0.01"), none + ",normal_offset=1",
                                  none + ",map_depth=back", none + ",map_depth=midpoint"}) {
    const Faults faults = faults_of(cure);
    EXPECT_LT(faults.acne, 120) << cure;
    EXPECT_LT(faults.leaks, 150) << cure;
  }
  EXPECT_GT(faults_of("constant_bias=60").leaks, 500);
}

TEST(Bias, BackFacesWorkForEveryShapeAndItsMirrorImage) {
  for (const char* shape : {"box", "sphere", "cylinder", "cone", "torus", "arch"}) {
    for (const int side : {2, -2}) {
      const auto draw = [&](const std::string& spec) {
        return Stage(make_scene(
                         kCamera, kLowSun,
                         kFloor + fmt::format(
                                      R"(, {{"shape": "{}", "position": [0, 1.2, 0], "scale": [{}, 2, 2]}})",
                                      shape, side)),
                     spec)
            .run_to(0);
      };
      EXPECT_LT(count_differing(draw("hard:map_depth=back,receiver_plane=false,slope_bias=0,constant_bias=0"),
                                draw("reference"), 0.5F),
                60)
          << shape << side;
    }
  }
}

Image<float> coarse_edge(const std::string& spec) {
  return Stage(make_scene(
                   kCamera, kOverhead,
                   kFloor +
                       R"(, {"shape": "plane", "position": [0, 7, 0], "rotation": [0, 20, 0], "scale": 3})"),
               spec)
      .run_to(0);
}

std::size_t greys(const Image<float>& image) {
  return std::set(image.pixels.begin(), image.pixels.end()).size();
}

TEST(Kernels, BilinearComparisonBlendsFourTests) {
  EXPECT_EQ(greys(coarse_edge("hard:map_size=32")), 2);
  EXPECT_GT(greys(coarse_edge("light_sampling:first_guess=false,map_size=32,bilinear=true")), 50);
  EXPECT_GT(greys(coarse_edge("hard:map_size=32,bilinear=true")), 50);
}

TEST(Kernels, DifferButBlurAlike) {
  const Image<float> smooth = coarse_edge("pcf:map_size=64,filter_samples=1024");
  std::set<std::vector<float>> seen;
  for (const char* kernel : {"vogel", "grid", "poisson", "stratified"}) {
    for (const char* noise : {"gradient", "white", "blue", "none"}) {
      const Image<float> drawn =
          coarse_edge(fmt::format("pcf:map_size=64,filter_samples=24,kernel={},noise={}", kernel, noise));
      EXPECT_LT(rmse(drawn, smooth), 0.03) << kernel << noise;
      EXPECT_TRUE(seen.insert(drawn.pixels).second) << kernel << noise;
    }
  }
}

// The brightest floor under the middle of a wide roof, where no light can come.
float leak(const std::string& spec, double roof_height, const std::string& above) {
  const std::string camera =
      fmt::format(R"({{"position": [0, {}, 0], "target": [0, 0, 0], "up": [0, 0, 1], "fov_y": {}}})",
                  0.9 * roof_height, 2 * glm::degrees(std::atan(0.5 / roof_height)));
  const std::string roof =
      fmt::format(R"(, {{"shape": "plane", "position": [0, {}, 0], "scale": 6}})", roof_height);
  const Image<float> visibility =
      Stage(make_scene(camera, kOverhead, kFloor + roof + above), spec + ",map_size=128,map_fit=scene")
          .run_to(0);
  return std::ranges::max(visibility.pixels);
}

std::string sheet(double x, double height) {
  return fmt::format(R"(, {{"shape": "plane", "position": [{}, {}, 0], "scale": 4}})", x - 2, height);
}

TEST(Leaks, VsmShowsAHighCastersEdgeInsideAShadow) {
  EXPECT_GT(leak("vsm:leak_cut=0", 2, sheet(0, 8)), 0.3);
  EXPECT_LT(leak("vsm:leak_cut=0.7", 2, sheet(0, 8)), 0.02);
  EXPECT_LT(leak("evsm:leak_cut=0", 2, sheet(0, 8)), 0.02);
  EXPECT_LT(leak("moments:leak_cut=0", 2, sheet(0, 8)), 0.02);
}

TEST(Leaks, AMidpointMapKeepsAnOpenCastersShadow) {
  EXPECT_LT(leak("vsm:map_depth=midpoint", 2, ""), 0.02);
}

TEST(Leaks, EsmIsLightJustBehindACaster) {
  EXPECT_GT(leak("esm:exponent=20", 0.4, sheet(-2, 8)), 0.3);
  EXPECT_LT(leak("esm:exponent=160", 0.4, sheet(-2, 8)), 0.02);
}

TEST(Leaks, EvsmWithWeakWarpsLeaksAsVsmDoes) {
  EXPECT_GT(leak("evsm:leak_cut=0,exponent=0.5,negative_exponent=0.5", 1, sheet(0, 8)), 0.3);
  EXPECT_LT(leak("evsm:leak_cut=0,exponent=40", 1, sheet(0, 8)), 0.02);
}

TEST(Leaks, ConvolutionIsLightJustBehindACaster) {
  EXPECT_GT(leak("convolution:terms=4", 0.6, sheet(-2, 8)), 0.3);
  EXPECT_LT(leak("convolution:terms=32", 0.6, sheet(-2, 8)), 0.02);
}

TEST(Leaks, MomentsLeakWhereThreeCastersEdgesMeet) {
  const std::string three = sheet(0, 8) + sheet(0.1, 4.5);
  const float plain = leak("moments:leak_cut=0", 1, three);
  EXPECT_GT(plain, 0.05);
  EXPECT_GT(leak("moments:leak_cut=0,moment_bias=0.003", 1, three), plain);
  EXPECT_LT(leak("moments:leak_cut=0.4", 1, three), 0.02);
}

TEST(PenumbraMask, DoesNotHaloAtDepthEdges) {
  // Slats with a sharp shadow on them stand in front of a floor that is all in one wide penumbra.
  const std::string objects = kFloor + R"(, {"shape": "plane", "position": [-3, 7, -2], "scale": [6, 1, 4]},
      {"shape": "plane", "position": [-0.9, 3, 3], "scale": [0.13, 1, 1.2], "repeat": {"count": 7, "offset": [0.3, 0, 0]}},
      {"shape": "plane", "position": [0, 3.1, 3], "scale": [3, 1, 0.2]})";
  const std::string sun =
      R"({"type": "directional", "angle": 6, "position": [0, 9, 0], "target": [0, 0, 0]})";
  const auto draw = [&](const std::string& technique) {
    return Stage(make_scene(kCamera, sun, objects), technique + ":blocker_samples=128,filter_samples=64",
                 2 * kSize)
        .run_to(0);
  };
  EXPECT_LT(count_differing(draw("penumbra_mask"), draw("pcss"), 0.2F), 30);
}

TEST(Checkerboard, TemporalIsExactAtRestAndLeavesNoTrail) {
  const std::string mover =
      R"(, {"shape": "sphere", "keys": [{"time": 0, "position": [-2, 2, 0]}, {"time": 0.1, "position": [1, 2, 0]}]})";
  const ivec2 odd = kSize + 1;
  Stage whole(make_scene(kCamera, kPanel, kFloor + mover), "pcss", odd);
  Stage halved(make_scene(kCamera, kPanel, kFloor + mover), "pcss:checkerboard=temporal", odd);
  EXPECT_LT(count_differing(halved.run_to(3), whole.run_to(3), 0.4F), 10);
  EXPECT_EQ(count_differing(halved.run_to(8), whole.run_to(8), 1e-4F), 0);
  EXPECT_TRUE(halved.renderer().spec().temporal());
  EXPECT_FALSE(TechniqueSpec::parse("pcss:checkerboard=spatial").temporal());
}

}  // namespace
}  // namespace shadowlab::test
