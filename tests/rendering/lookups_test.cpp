// The count of texture reads.
#include <gmock/gmock.h>

#include <fmt/format.h>
#include "tests/support/stage.h"

namespace shadowlab::test {
namespace {

// A roof of slats over all that the camera sees, so that every pixel's filter reaches the map.
const std::string kSlats =
    R"({"shape": "plane", "position": [-6, 6, 0], "scale": [0.2, 1, 14], "repeat": {"count": 25, "offset": [0.5, 0, 0]}})";

std::optional<double> lookups_of(const std::string& spec, const std::string& objects, int frame = 1,
                                 const std::string& lights = kPanel) {
  Stage stage(make_scene(kCamera, lights, objects), spec);
  stage.renderer().count(Counts::kLookups);
  stage.run_to(frame);
  return stage.renderer().take_stats(true).back().lookups;
}

TEST(Lookups, AreCountedInEverySpellingAndOnlyWhereThePassRuns) {
  device();
  const ivec2 size(71, 37);  // Odd, so that helper pixels run beside its edges.
  const gl::Texture source(size, GL_RG32F);
  const gl::Texture target(size, GL_R32F);
  const PixelMask mask(size);
  glClearTexImage(source.name(), 0, GL_RG, GL_FLOAT, nullptr);
  for (const bool carries : {false, true}) {
    Device own;
    own.shaders = gl::ShaderLibrary(device().shaders.roots(), carries);
    own.shaders.count_lookups(true);
    Timeline timeline(own, gl::Clock::kNone);
    const gl::LookupCounter counter;
    const auto pass = [&](int taps) {
      counter.start();
      return Pass(timeline, "p", "tests/lookups.frag").read("u_source", source).set("u_taps", taps);
    };
    constexpr int kLeftColumns = 36;
    pass(5).defer_discarded(mask).draw_into(target);
    EXPECT_EQ(counter.totals().lookups, (7U * size.x + 5U * kLeftColumns) * size.y);
    pass(0).only_deferred(mask).draw_into(target);
    EXPECT_EQ(counter.totals().lookups, 7U * kLeftColumns * size.y);
  }
}

TEST(Lookups, OfPcfAreItsTapsAndOneOfTheGBuffer) {
  for (const int taps : {8, 40, 72})
    EXPECT_EQ(lookups_of(fmt::format("pcf:filter_samples={}", taps), kFloor + "," + kSlats), taps + 1);
  EXPECT_EQ(lookups_of("pcf:filter_samples=8", kFloor + "," + kSlats, 1, kPanel + "," + kPanel), 18);
}

TEST(Lookups, AreSharedOutOverSurfacePixelsAlone) {
  EXPECT_EQ(lookups_of("hard", ""), std::nullopt);
  const std::string mat = R"({"shape": "plane", "scale": 2},)" + kSlats;
  Stage stage(make_scene(kCamera, kPanel, mat), "hard");
  stage.run_to(0);
  const auto surfaces = static_cast<double>(std::ranges::count_if(
      stage.renderer().read_surfaces().pixels, [](const SurfaceSample& pixel) { return pixel.exists(); }));
  EXPECT_NEAR(lookups_of("hard", mat).value_or(0), 1 + kSize.x * kSize.y / surfaces, 1e-9);
}

TEST(Lookups, HoldThePassesOnTheMapAndFallWhenThoseAreKept) {
  // One for each pixel, and 4 for each of 24 x 16 invocations on the tiles.
  constexpr double kReduction = 1 + 4.0 * 24 * 16 / (kSize.x * kSize.y);
  const double filter = (5 + 5) * 64 * 64 / (1.0 * kSize.x * kSize.y);
  EXPECT_NEAR(lookups_of("vsm:map_size=64", kFloor + "," + kSlats, 0).value_or(0), 2 + filter + kReduction,
              1e-9);
  EXPECT_EQ(lookups_of("vsm:map_size=64", kFloor + "," + kSlats, 1), 2);
}

TEST(Lookups, CountingChangesNoTechniquesImage) {
  const Scene scene = make_scene(kCamera, kPanel, kFloor + R"(, {"shape": "sphere", "position": [-1, 1, 0]},
      {"shape": "plane", "texture": "leaves", "keys": [{"time": 0, "position": [0, 1, 0]}, {"time": 1, "position": [3, 1, 0]}]})");
  for (const TechniqueInfo* technique : all_techniques()) {
    Stage counted(scene, technique->name);
    counted.renderer().count(Counts::kLookups);
    EXPECT_LT(rmse(counted.run_to(2), Stage(scene, technique->name).run_to(2)), 1e-4) << technique->name;
    EXPECT_EQ(counted.renderer().take_stats(true).back().lookups > 0, technique->name != "reference");
  }
}

}  // namespace
}  // namespace shadowlab::test
