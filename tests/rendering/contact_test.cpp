// Screen-space contact shadows.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include "tests/support/stage.h"

namespace shadowlab::test {
namespace {

const std::string kSunFromTheSide = R"({"type": "directional", "position": [-8, 6, 2], "target": [0, 0, 0]})";

TEST(ContactShadows, GiveEveryMapTechniqueTheShadowsThatItsMapIsTooCoarseFor) {
  const auto scene = [] {
    return make_scene(
        kCamera, kSunFromTheSide,
        kFloor +
            R"(, {"shape": "box", "scale": [0.1, 0.2, 0.1], "scatter": {"count": 200, "size": [8, 8]}})");
  };
  const Image<float> truth = truth_of(scene());
  for (const std::string& name : shadow_techniques()) {
    if (!TechniqueSpec(name).accepts("map_size=16")) continue;
    const Image<float> without = Stage(scene(), name + ":map_size=16").run_to(1);
    const Image<float> with = Stage(scene(), name + ":map_size=16,contact_shadows=true").run_to(1);
    EXPECT_LT(rmse(with, truth), 0.9 * rmse(without, truth)) << name;
    EXPECT_TRUE(std::ranges::equal(with.pixels, without.pixels, std::less_equal())) << name;
  }
}

TEST(ContactShadows, LeaveBareSurfacesAlone) {
  for (const std::string& light :
       {kSunFromTheSide, kPanel,
        std::string(R"({"type": "directional", "position": [-8, 0.1, -3], "target": [0, 0, 0]})"),
        std::string(R"({"type": "point", "position": [0, 0.2, 0], "target": [0, 0, 0]})")}) {
    const Image<float> image =
        Stage(make_scene(kCamera, light, kFloor), "hard:contact_shadows=true,contact_steps=60").run_to(0);
    EXPECT_EQ(count_differing(image, Image<float>(kSize, 1), 0), 0) << light;
  }
}

TEST(ContactShadows, TakeWhatIsFarInFrontOfTheRayForNoBlocker) {
  const auto draw = [](double thickness) {
    return Stage(make_scene(kCamera, kSunFromTheSide,
                            kFloor + R"(, {"shape": "sphere", "position": [0, 1.5, 1.5], "scale": 0.6})"),
                 fmt::format("hard:contact_shadows={},contact_thickness={}", thickness > 0, thickness))
        .run_to(0);
  };
  EXPECT_LT(count_differing(draw(0.01), draw(0), 0.1F), 8);
  EXPECT_GT(count_differing(draw(1), draw(0), 0.1F), 50);
}

}  // namespace
}  // namespace shadowlab::test
