// The G-buffer, shading, the shadow map service and passes.
#include <gmock/gmock.h>
#include <unistd.h>

#include <set>

#include "base/error.h"
#include "gl/context.h"
#include "measure/metrics.h"
#include "tests/support/stage.h"

namespace shadowlab::test {
namespace {

using testing::HasSubstr;

const std::string kStillAndMover = kFloor + R"(, {"shape": "sphere", "position": [-1, 1, 0]},
    {"shape": "box", "position": [3, 0.5, 2], "repeat": {"count": 2, "offset": [-6, 0, -4]}},
    {"shape": "box", "scale": 0.5, "keys": [{"time": 0.05, "position": [0, 1, 0]}, {"time": 0.1, "position": [1, 1, 0]}]})";

TEST(GBuffer, MotionLeadsToWhereEachPointWas) {
  const std::string camera = R"({"target": [0, 0, 0], "keys": [
      {"time": 0, "position": [0, 4, 6], "fov_y": 40}, {"time": 1, "position": [9, 4, 6], "fov_y": 70}]})";
  Stage stage(make_scene(camera, kPanel, kFloor + R"(, {"shape": "box", "keys": [
      {"time": 0, "position": [0, 1, 0], "rotation": [0, 0, 0]}, {"time": 1, "position": [0, 7, 0], "rotation": [0, 300, 0]}]})"),
              "hard");
  stage.run_to(1);
  const Snapshot before = stage.scene().at(0);
  const dmat4 box_back =
      before.parts[1].to_world * glm::inverse(stage.renderer().snapshot().parts[1].to_world);
  const Image<SurfaceSample> surfaces = stage.renderer().read_surfaces();
  const Image<dvec3> points = stage.world_points();
  int on_box = 0;
  for (int y = 0; y < kSize.y; ++y) {
    for (int x = 0; x < kSize.x; ++x) {
      dvec3 point = points.at(x, y);
      if (!surfaces.at(x, y).exists()) continue;
      on_box += point.y > 0.1 ? 1 : 0;
      if (point.y > 0.1) point = transform_point(box_back, point);
      const dvec3 view = transform_point(before.camera.from_world(), point);
      const dvec2 pixel =
          (dvec2(view) / view.z / before.camera.half_extent(kSize) + 1.0) / 2.0 * dvec2(kSize);
      ASSERT_LT(glm::distance(dvec2(x, y) + 0.5 + dvec2(surfaces.at(x, y).motion), pixel), 0.02);
      ASSERT_NEAR(surfaces.at(x, y).previous_depth / view.z, 1, 1e-4);
    }
  }
  EXPECT_GT(on_box, 300);
}

TEST(GBuffer, GivesEachObjectItsOwnId) {
  Stage stage(make_scene(kCamera, kPanel, kStillAndMover), "hard");
  stage.run_to(0);
  std::set<std::array<int, 3>> colours;
  for (const u8vec4& pixel : stage.renderer().read_image("objects").pixels)
    colours.insert({pixel.r, pixel.g, pixel.b});
  EXPECT_EQ(colours.size(), 5U);
}

TEST(Shading, AddsLightsByLambertsLawAndWritesSrgb) {
  Scene scene = make_scene(kCamera, R"(
      {"type": "directional", "position": [0, 1, 0], "target": [0, 0, 0], "color": [1, 0, 0]},
      {"type": "spot", "position": [86.6025, 50, 0], "target": [0, 0, 0], "color": [0, 1, 0]})",
                           R"({"shape": "plane", "scale": 40, "color": 0.5})");
  scene.environment.sky_light = scene.environment.ground_light = vec3(0);
  Stage stage(scene, "hard");
  stage.run_to(0);
  const u8vec4 pixel = stage.renderer().read_image().at(kSize.x / 2, kSize.y / 2);
  EXPECT_NEAR(pixel.r, 188, 1.5);  // 0.5 in sRGB.
  EXPECT_NEAR(pixel.g, 137, 1.5);  // 0.5 cos 60.
  EXPECT_EQ(pixel.b, 0);
}

TEST(ShadowMap, ReuseDrawsOnlyWhatMovedAndChangesNoPixel) {
  Stage kept(make_scene(kCamera, kPanel, kStillAndMover), "pcss", kSize, gl::Clock::kFencedWall);
  Stage redrawn(make_scene(kCamera, kPanel, kStillAndMover), "pcss:map_reuse=false", kSize,
                gl::Clock::kFencedWall);
  for (int frame = 0; frame < 9; ++frame) ASSERT_EQ(kept.run_to(frame), redrawn.run_to(frame)) << frame;
  std::vector<std::int64_t> triangles;
  for (const FrameStats& stats : kept.renderer().take_stats(true))
    triangles.push_back(stats.shadow_triangles);
  const std::int64_t all = triangles[0];
  EXPECT_GT(all, 2000);
  EXPECT_THAT(triangles, testing::ElementsAre(all, 0, 0, 0, all, 12, 12, 0, 0));
  for (const FrameStats& stats : redrawn.renderer().take_stats(true)) EXPECT_EQ(stats.shadow_triangles, all);
}

TEST(ShadowMap, ReuseChangesNoPixelAsMoversPassALampAndLeaveItsMap) {
  const std::string objects = kStillAndMover + R"(, {"shape": "torus", "scale": 0.8, "keys": [
      {"time": 0, "position": [-1.5, 2.4, 0.7]}, {"time": 0.15, "position": [5, 1.5, 0.5], "rotation": [90, 0, 0]}]})";
  for (const std::string& light :
       {kPanel, std::string(R"({"type": "point", "position": [0, 2.5, 0], "radius": 0.1})")}) {
    const Scene scene = make_scene(kCamera, light, objects);
    for (const std::string spec : {"hard:projection=lispsm", "temporal_pcss:map_size=1100"}) {
      Stage kept(scene, spec);
      Stage redrawn(scene, spec + ",map_reuse=false");
      for (int frame = 0; frame < 12; ++frame)
        ASSERT_EQ(kept.run_to(frame), redrawn.run_to(frame)) << light << spec << frame;
    }
  }
}

TEST(ShadowMap, SkippingFramesChangesNoPixel) {
  const std::string camera =
      R"({"target": [0, 0, 0], "keys": [{"time": 0, "position": [0, 2, 2]}, {"time": 0.2, "position": [3, 5, 5]}]})";
  Stage stage(make_scene(camera, kPanel, kStillAndMover), "pcss");
  const Image<float> stepped = stage.run_to(5);
  stage.renderer().render_through(5);
  EXPECT_EQ(stage.renderer().read_visibility(), stepped);
}

TEST(ShadowMap, CullsAndFitsToWhatShadowsTheView) {
  // A town's worth of boxes out of view costs the map neither triangles nor resolution.
  const std::string sun = R"({"type": "directional", "position": [-1, 3, -1], "target": [0, 0, 0]})";
  const Scene scene = make_scene(kCamera, sun, R"({"shape": "plane", "scale": 2000},
      {"shape": "box", "position": [-500, 0.5, 0], "rotation": [0, 20, 0], "repeat": {"count": 51, "offset": [20, 0, 0]}})");
  const Image<float> truth = Stage(scene, "reference").run_to(0);
  Stage fitted(scene, "hard", kSize, gl::Clock::kFencedWall);
  EXPECT_LE(count_differing(fitted.run_to(0), truth, 0.5F), 3);
  EXPECT_EQ(fitted.renderer().take_stats(true)[0].shadow_triangles, 12);
  EXPECT_GT(count_differing(Stage(scene, "hard:map_fit=scene").run_to(0), truth, 0.5F), 30);
}

struct Layout {
  std::string name;
  std::string light;
  std::string casters;
};

class Layouts : public testing::TestWithParam<Layout> {};

TEST_P(Layouts, MapsAgreeWithRays) {
  const Scene scene = make_scene(kCamera, GetParam().light, kFloor + "," + GetParam().casters);
  Stage rays(scene, "reference");
  const Image<float> traced = rays.run_to(0);
  const Snapshot& snapshot = rays.renderer().snapshot();
  const Image<float> truth =
      mask_unreachable(traced, rays.renderer().read_surfaces(), snapshot.camera, snapshot.lights[0]);
  const double unshadowed = rmse(Image<float>(kSize, 1), truth);
  EXPECT_GT(unshadowed, 0.05);
  EXPECT_LT(rmse(Stage(scene, "pcss:blocker_samples=64,filter_samples=64").run_to(0), truth), unshadowed / 4);
}

INSTANTIATE_TEST_SUITE_P(
    All, Layouts,
    testing::Values(
        Layout{"caster_out_of_view", kPanel,
               R"({"shape": "box", "position": [0, 6, 0], "scale": [1, 0.1, 1]})"},
        Layout{"only_a_penumbra_in_view",
               R"({"type": "directional", "position": [0, 1, 0], "target": [0, 0, 0], "angle": 30})",
               R"({"shape": "plane", "position": [8.2, 14, 0], "scale": [6, 1, 20]})"},
        Layout{
            "thin_caster_far_away", R"({"type": "directional", "position": [0, 1, 0], "target": [0, 0, 0]})",
            R"({"shape": "box", "position": [0, 900, 0], "scale": [0.2, 0.01, 5], "rotation": [0, 30, 0]})"},
        Layout{
            "light_inside_a_room", kPanel,
            R"({"shape": "box", "position": [0, 5, 0], "scale": 24}, {"shape": "sphere", "position": [0, 2, 0]})"},
        Layout{
            "canopy_larger_than_the_floor",
            R"({"type": "directional", "position": [0.5, 1, 0], "target": [0, 0, 0]})",
            R"({"shape": "plane", "position": [25, 0.8, 0], "scale": [50, 1, 60]}, {"shape": "box", "position": [0, 0, 90], "scale": [1, 0.1, 1]},
                  {"shape": "box", "position": [-90, 15, 0], "scale": [1, 30, 1]})"},
        Layout{"mirrored_caster", kPanel, R"({"shape": "cone", "position": [0, 2, 0], "scale": [-2, 1, 2]})"},
        Layout{"masked_leaves", R"({"type": "spot", "position": [0, 10, 0], "target": [0, 0, 0]})",
               R"({"shape": "plane", "position": [0, 2, 0], "scale": 3, "texture": "leaves"})"}),
    [](const auto& test) { return test.param.name; });

TEST(Pass, RefusesToDrawWithAUniformUnset) {
  Timeline timeline(device(), gl::Clock::kNone);
  const gl::Texture target(ivec2(4), GL_R32F);
  EXPECT_THAT([&] { Pass(timeline, "p", "core/busy.frag").set("u_step", 1).draw_into(target); },
              testing::ThrowsMessage<Error>(HasSubstr("u_steps")));
}

TEST(Gl, AnyErrorIsReported) {
  device();
  glBindTextureUnit(0, 987654);
  EXPECT_THAT([] { gl::check_errors("testing"); }, testing::ThrowsMessage<Error>(HasSubstr("while testing")));
}

TEST(Gl, ShaderErrorsPointAtTheIncludedFile) {
  device();
  const fs::path folder = fs::path(testing::TempDir()) / fmt::format("shadowlab-shader-{}", getpid());
  write_file(folder / "part.glsl", "// fine\n\nfloat broken() { return missing; }\n");
  write_file(folder / "main.frag",
             "#version 450 core\n#include \"part.glsl\"\nvoid main() {\n  also_missing = 1;\n}\n");
  EXPECT_THAT(
      ([&] {
        gl::ShaderLibrary({folder, data_dir() / "glsl"}).get({"core/fullscreen.vert", "main.frag"});
      }),
      testing::ThrowsMessage<Error>(testing::AllOf(HasSubstr("part.glsl:3"), HasSubstr("main.frag:4"))));
  fs::remove_all(folder);
}

}  // namespace
}  // namespace shadowlab::test
