// What every registered technique must do, under every kind of light that it declares.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>

#include "tests/support/stage.h"

namespace shadowlab::test {
namespace {

struct Case {
  std::string technique;
  LightType light;
};

std::vector<Case> all_cases() {
  std::vector<Case> cases;
  for (const TechniqueInfo* technique : all_techniques()) {
    if (!technique->create) continue;
    for (const LightType light : technique->lights) cases.push_back({technique->name, light});
  }
  return cases;
}

// Each shared choice, on techniques that use it in different ways.
std::vector<Case> variant_cases() {
  std::vector<Case> cases;
  for (const char* spec : {"pcss:cascades=4", "temporal_pcss:cascades=2", "moments:cascades=3",
                           "penumbra_mask:cascades=2,bilinear=true", "pcss:projection=lispsm",
                           "temporal_hard:projection=lispsm", "light_sampling:projection=lispsm,cascades=2",
                           "vsm:projection=lispsm", "pcf:kernel=grid,noise=none,bilinear=true",
                           "pcss:kernel=poisson,noise=blue", "pcss:kernel=stratified,noise=white",
                           "pcf:map_depth=back", "hard:map_depth=midpoint", "pcss:checkerboard=spatial",
                           "penumbra_mask:checkerboard=temporal", "penumbra_mask:search=min_filter"}) {
    for (const LightType light : {LightType::kRect, LightType::kDirectional}) cases.push_back({spec, light});
  }
  return cases;
}

std::string case_name(const testing::TestParamInfo<Case>& test) {
  std::string name = test.param.technique + "_" + name_of(test.param.light);
  std::ranges::replace_if(
      name, [](char c) { return c == ':' || c == '=' || c == ','; }, '_');
  return name;
}

class Conformance : public testing::TestWithParam<Case> {
 protected:
  static int last_frame() { return TechniqueSpec::parse(GetParam().technique).temporal() ? 23 : 0; }

  // The casters on a floor, scaled and then moved. The light leans, so that acne would show.
  static Scene scene(const std::string& casters, double scale = 1, double shift = 0) {
    const auto point = [&](double x, double y, double z) {
      return fmt::format("[{}, {}, {}]", x * scale + shift, y * scale + shift, z * scale - shift);
    };
    const std::map<LightType, std::string> extents{
        {LightType::kSpot, R"("fov": 100)"},
        {LightType::kRect, fmt::format(R"("fov": 100, "size": [{}, {}])", scale, scale / 2)},
        {LightType::kDisk, fmt::format(R"("fov": 100, "radius": {})", scale / 2)},
        {LightType::kDirectional, R"("angle": 5)"},
        {LightType::kPoint, fmt::format(R"("radius": {})", scale / 2)}};
    return make_scene(
        fmt::format(R"({{"position": {}, "target": {}, "fov_y": 40}})", point(0, 4, 7), point(0, 0, 0)),
        fmt::format(R"({{"type": "{}", "position": {}, "target": {}, {}}})", name_of(GetParam().light),
                    point(-2, 10, -3), point(0, 0, 0), extents.at(GetParam().light)),
        fmt::format(R"({{"position": {}, "scale": {}, "children": [{}{}]}})", point(0, 0, 0), scale, kFloor,
                    casters));
  }

  static Image<float> draw(Scene scene) {
    return Stage(std::move(scene), GetParam().technique).run_to(last_frame());
  }

  const std::string kCasters = R"(, {"shape": "box", "position": [-0.4, 2, -0.6], "scale": [2, 0.1, 2]},
      {"shape": "sphere", "position": [2.2, 0.5, 0]}, {"shape": "box", "position": [-2.5, 0.5, 1], "rotation": [0, 30, 0]})";
};

TEST_P(Conformance, IsLitWithNoOccluder) {
  EXPECT_EQ(count_differing(draw(scene("")), Image<float>(kSize, 1), 0.01F), 0);
  // Posts out of view make the floor's own depths part of the map.
  const std::string posts =
      R"(, {"shape": "box", "position": [0, 0, 9], "repeat": {"count": 2, "offset": [0, -3, -18]}})";
  const Image<float> truth = Stage(scene(posts), "reference").run_to(0);
  EXPECT_EQ(count_differing(truth, Image<float>(kSize, 1), 0), 0);
  EXPECT_EQ(count_differing(draw(scene(posts)), truth, 0.01F), 0);
}

TEST_P(Conformance, StaysInRangeAndIsDarkInUmbra) {
  Stage stage(scene(kCasters), GetParam().technique);
  const Image<float> visibility = stage.run_to(last_frame());
  const Image<dvec3> points = stage.world_points();
  int umbra = 0;
  for (std::size_t i = 0; i < points.pixels.size(); ++i) {
    ASSERT_TRUE(visibility.pixels[i] >= 0 && visibility.pixels[i] <= 1) << visibility.pixels[i];
    if (glm::length(points.pixels[i]) > 0.6) continue;
    ++umbra;
    ASSERT_LT(visibility.pixels[i], 0.02);
  }
  EXPECT_GT(umbra, 100);
}

TEST_P(Conformance, IsOneWhereThereIsNoSurface) {
  Scene empty = scene("");
  empty.objects.clear();
  EXPECT_EQ(draw(empty), Image<float>(kSize, 1));
}

TEST_P(Conformance, DoesNotDependOnScaleOrPlace) {
  const Image<float> original = draw(scene(kCasters));
  // At another scale a map's texels fall elsewhere, so single edge pixels may change.
  EXPECT_LT(rmse(draw(scene(kCasters, 100)), original), 0.025);
  EXPECT_LT(rmse(draw(scene(kCasters, 0.01)), original), 0.025);
  EXPECT_LT(rmse(draw(scene(kCasters, 1, 4000)), original), 0.002);
  EXPECT_LT(rmse(draw(scene(kCasters, 1, 50000)), original), 0.002);
}

TEST_P(Conformance, RepeatsItselfAfterAResetAndDrawsEveryView) {
  Stage stage(scene(kCasters), GetParam().technique);
  const Image<float> first = stage.run_to(last_frame());
  for (const ViewInfo& view : stage.renderer().spec().views()) {
    EXPECT_EQ(stage.renderer().read_image(view.name).at(0, 0).a, 255) << view.name;
  }
  stage.renderer().render_through(last_frame());
  EXPECT_EQ(stage.renderer().read_visibility(), first);
}

INSTANTIATE_TEST_SUITE_P(All, Conformance, testing::ValuesIn(all_cases()), case_name);
INSTANTIATE_TEST_SUITE_P(Variants, Conformance, testing::ValuesIn(variant_cases()), case_name);

}  // namespace
}  // namespace shadowlab::test
