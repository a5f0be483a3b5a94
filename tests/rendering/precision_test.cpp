// Vast grounds, far cameras and far scenery: the reference, the G-buffer and rays in shaders.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "base/error.h"
#include "measure/metrics.h"
#include "rays/scale_groups.h"
#include "scene/recentred.h"
#include "tests/support/stage.h"

namespace shadowlab::test {
namespace {

// Toys a few centimetres high, `away` from the middle of a ground that leans by `tilt` degrees.
Scene toys_on(double ground, double away = 0, double tilt = 0) {
  return make_scene(R"({"position": [0, 0.35, 0.6], "target": [0, 0, 0], "fov_y": 40})",
                    R"({"type": "directional", "position": [-4, 3, -3], "target": [0, 0, 0], "angle": 2})",
                    fmt::format(R"({{"rotation": [0, 0, {2}], "children": [
                        {{"shape": "plane", "scale": {0}, "position": [{1}, 0, 0]}},
                        {{"shape": "box", "position": [0, 0.05, 0], "scale": 0.1, "rotation": [0, 25, 0]}},
                        {{"shape": "sphere", "segments": 12, "scale": 0.03, "position": [-0.3, 0.015, -0.2],
                          "repeat": {{"count": 7, "offset": [0.1, 0, 0.06]}}}}]}})",
                                ground, away, tilt));
}

TEST(Precision, TheSizeOfTheGroundChangesNoImage) {
  for (const char* spec : {"reference", "ray_traced:samples=16", "pcss", "shadow_volumes"}) {
    for (const double tilt : {0, 7}) {
      const Image<float> small = Stage(toys_on(20, 0, tilt), spec).run_to(0);
      ASSERT_LT(mean_of(small), 0.99);
      for (const auto& [ground, away] : {std::pair(200.0, 0.0), {25'000, 0}, {100'000, 0}, {100'000, 31'000}})
        EXPECT_LT(rmse(Stage(toys_on(ground, away, tilt), spec).run_to(0), small), 0.005)
            << spec << " " << ground;
    }
  }
}

TEST(Precision, TheReferenceIsExactThroughALongLens) {
  // A card 0.02 above the floor, under a hard sun: its shadow is a rectangle that is known.
  constexpr double kHeight = 0.02;
  const dvec3 to_sun(-20, 1, -7);
  for (const auto& [distance, ground] : {std::pair(10.0, 20.0), {10'000, 20}, {10'000, 100'000}}) {
    const dvec3 eye = distance * glm::normalize(dvec3(0, 5, 7));
    Stage stage(
        make_scene(
            fmt::format(R"({{"position": [0, {}, {}], "target": [0, 0, 0], "fov_y": {}}})", eye.y, eye.z,
                        glm::degrees(2 * std::atan(1.5 / distance))),
            R"({"type": "directional", "position": [-20, 1, -7], "target": [0, 0, 0]})",
            fmt::format(
                R"({{"shape": "plane", "scale": {}}}, {{"shape": "plane", "position": [0, {}, 0], "scale": 2}})",
                ground, kHeight)),
        "reference");
    const Image<float> visibility = stage.run_to(0);
    const Image<dvec3> points = stage.world_points();
    int shadowed = 0;
    int wrong = 0;
    for (std::size_t i = 0; i < points.pixels.size(); ++i) {
      const dvec3 ray = points.pixels[i] - eye;
      const dvec3 on_card = eye - eye.y / ray.y * ray + kHeight * to_sun;
      const bool is_dark =
          points.pixels[i].y < kHeight / 2 && std::max(std::abs(on_card.x), std::abs(on_card.z)) < 1;
      shadowed += is_dark ? 1 : 0;
      wrong += is_dark == (visibility.pixels[i] == 0) ? 0 : 1;
    }
    EXPECT_GT(shadowed, 500);
    EXPECT_LE(wrong, 3) << distance << " " << ground;
  }
}

TEST(Precision, ARecentredMeshIsTheSameSurfaceAndSmallNearTheFocus) {
  const Scene scene = toys_on(100'000, 31'000, 7);
  const Part ground = scene.at(0).parts.front();
  const std::vector<Part> parts = recentred_casters({ground}, dvec3(0), 1);
  double area = 0;
  for (const uvec3& triangle : parts[0].mesh->triangles) {
    const auto corner = [&](int i) {
      return transform_point(parts[0].to_world, parts[0].vertices().positions[triangle[i]]);
    };
    area += glm::length(glm::cross(corner(1) - corner(0), corner(2) - corner(0))) / 2;
    EXPECT_LT(glm::distance(corner(0), corner(1)), 2 + 3 * glm::length(corner(0)));
  }
  EXPECT_NEAR(area, 1e10, 1e4);
  EXPECT_LT(parts[0].mesh->triangles.size(), 2000);
  EXPECT_EQ(recentre(ground, dvec3(0.01, 0, 0), 1, parts[0].recentred), parts[0].recentred);
  EXPECT_EQ(recentre(toys_on(20).at(0).parts.front(), dvec3(0), 1), nullptr);
}

const std::string kToyCamera = R"({"position": [0, 0.3, 0.45], "target": [0, 0, 0], "fov_y": 40})";
const std::string kToySun =
    R"({"type": "directional", "position": [-4, 6, 3], "target": [0, 0, 0], "angle": 0.5})";
const std::string kDenseToy =
    R"({"shape": "torus", "segments": 64, "scale": 0.08, "position": [0, 0.04, 0], "rotation": [50, 0, 0]})";

// The image, and the texels that a pixel read for it.
std::pair<Image<float>, double> traced(Scene scene, const std::string& spec) {
  Stage stage(std::move(scene), spec);
  stage.renderer().count(Counts::kLookups);
  Image<float> image = stage.run_to(0);
  return {std::move(image), stage.renderer().take_stats(true).front().lookups.value_or(0)};
}

TEST(Precision, FarSceneryCostsRaysLittle) {
  const std::string hills =
      R"("shape": "cone", "segments": 48, "scale": [200, 30, 200], "position": [0, 0, -5200],
                               "scatter": {"count": 200, "size": [10000, 10000]})";
  const std::string turning =
      R"(, "keys": [{"time": 0, "rotation": [0, 0, 0]}, {"time": 9, "rotation": [0, 1, 0]}])";
  const std::string marbles = R"({"shape": "sphere", "segments": 8, "scale": 0.01, "position": [0, 0.02, 0],
                                  "scatter": {"count": 400, "size": [0.5, 0.5]})" +
                              turning + "}";
  for (const auto& [toys, scenery] :
       {std::pair(kDenseToy, "{" + hills + "}"), {marbles, "{" + hills + turning + "}"}}) {
    for (const char* spec : {"ray_traced:samples=1", "ray_traced:samples=1,beam_rows=4"}) {
      const auto [alone, few] = traced(make_scene(kToyCamera, kToySun, kFloor + "," + toys), spec);
      const auto [among, many] =
          traced(make_scene(kToyCamera, kToySun, kFloor + "," + toys + "," + scenery), spec);
      ASSERT_LT(mean_of(alone), 0.999);
      EXPECT_LT(rmse(among, alone), 0.008) << spec;
      EXPECT_LT(many, 1.5 * few + 25) << spec;
    }
  }
}

TEST(Precision, AToyThatIsOneMeshWithAVastGroundKeepsItsShadow) {
  const Scene apart = make_scene(kToyCamera, kToySun, R"({"shape": "plane", "scale": 50000},)" + kDenseToy);
  Mesh welded;
  for (const Part& part : apart.at(0).parts) {
    for (const uvec3& triangle : part.mesh->triangles)
      welded.triangles.push_back(triangle + static_cast<unsigned>(welded.vertices.positions.size()));
    for (const vec3& position : part.vertices().positions)
      welded.vertices.positions.emplace_back(transform_point(part.to_world, position));
  }
  welded.vertices.normals.resize(welded.vertices.positions.size());
  welded.vertices.update_bounds();
  Scene scene = apart;
  scene.objects = {
      {.model = std::make_shared<Model>(Model::of(std::make_shared<Mesh>(std::move(welded)), {}))}};
  const Image<float> truth = truth_of(apart);
  EXPECT_LT(rmse(Stage(scene, "reference").run_to(0), truth), 0.005);
  EXPECT_LT(rmse(Stage(scene, "ray_traced:samples=2,beam_rows=8").run_to(0), truth), 0.01);
}

TEST(Precision, EveryItemIsInOneScaleGroup) {
  std::vector<Box> items{{dvec3(-1e5), dvec3(1e5)}};
  for (const double place : {0.0, 3e4}) {
    for (int i = 0; i < 1000; ++i) items.push_back({dvec3(place + 1e-3 * i), dvec3(place + 1e-3 * (i + 1))});
  }
  items.resize(items.size() + 1000,
               Box{dvec3(-7e4), dvec3(-7e4)});  // They cannot be told apart at any scale.
  std::vector<std::uint32_t> found;
  for (const rays::ScaleGroup& group : rays::group_by_scale(items, dvec3(0), 1)) {
    EXPECT_TRUE(group.items.size() == 1 || largest_of(group.bounds.size()) < 2);
    found.insert(found.end(), group.items.begin(), group.items.end());
  }
  std::ranges::sort(found);
  EXPECT_EQ(found.size(), items.size());
  EXPECT_EQ(std::ranges::adjacent_find(found), found.end());
}

TEST(Precision, ADynamicCasterMayBeSquashedFlat) {
  for (const char* scale : {"[1, 1e-7, 1]", "[2, 1, 1e-5]", "[1e-9, 1, 2]"}) {
    const Scene scene = make_scene(
        kCamera, R"({"type": "directional", "position": [-4, 6, -3], "target": [0, 0, 0], "angle": 2})",
        fmt::format(R"({}, {{"shape": "box", "position": [0, 1, 2], "scale": {},
                                       "keys": [{{"time": 0, "rotation": [0, 0, 0]}}, {{"time": 1, "rotation": [10, 30, 0]}}]}})",
                    kFloor, scale));
    const Image<float> truth = truth_of(scene, kSize, 2);
    for (const char* spec : {"ray_traced:samples=32", "ray_traced:samples=1,beam_rows=8"})
      EXPECT_LT(rmse(Stage(scene, spec).run_to(2), truth), 0.01) << scale << " " << spec;
  }
}

TEST(Precision, ABeamThatRunsOutOfStepsFailsTheRun) {
  const Scene scene = make_scene(kToyCamera, kToySun, kFloor + "," + kDenseToy);
  for (const char* spec : {"ray_traced:beam_rows=4,ray_steps=4", "sparse_rays:ray_steps=4"})
    EXPECT_THAT([&] { Stage(scene, spec).run_to(0); },
                testing::ThrowsMessage<Error>(testing::HasSubstr("ray_steps")));
}

}  // namespace
}  // namespace shadowlab::test
