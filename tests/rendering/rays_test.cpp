// Rays in shaders, against the rasteriser and the reference.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "base/error.h"
#include "import/scene_reader.h"
#include "tests/support/gl_spy.h"
#include "tests/support/property.h"
#include "tests/support/stage.h"

namespace shadowlab::test {
namespace {

const std::string kSpot = R"({"type": "spot", "position": [-1, 10, -3], "target": [0, 0, 0]})";
const std::string kLeafyCard =
    R"({"shape": "plane", "texture": "leaves", "texture_size": 1.3, "position": [0, 1, 0], "scale": 3})";

// With a light of no extent, both tracers send the same ray.
int differing_pixels(const Scene& scene, int frame = 0) {
  return count_differing(Stage(scene, "ray_traced").run_to(frame), Stage(scene, "reference").run_to(frame),
                         0.5F);
}

int shadowed_pixels(const Image<float>& visibility) {
  return count_differing(visibility, Image<float>(visibility.size, 1), 0.5F);
}

TEST(Rays, TheNearestHitIsWhatTheCameraSees) {
  for (const auto& [name, time] :
       {std::pair("courtyard_mixed", 0.5), {"sphere_to_cube", 0.0}, {"grove", 0.0}}) {
    const Scene scene = load_scene(find_scene(name, {}), {});
    device();
    const GpuScene gpu_scene(scene);
    FrameResources resources(device(), gpu_scene, {kSize}, gl::Clock::kNone);
    resources.state.advance(scene.at(time));
    resources.geometry.upload();
    resources.gbuffer.draw(resources.timeline, resources.geometry, resources.state.visible);
    const Frame frame(resources, 0, resources.gbuffer);
    const gl::Texture target(kSize, GL_RGBA32F);
    frame.pass("hits", "tests/nearest_hit.comp")
        .read(frame.gbuffer())
        .read(frame.rays())
        .write("u_hits", target)
        .dispatch(kSize);
    const Image<vec4> hits = target.download<vec4>(GL_RGBA, GL_FLOAT);
    const Image<SurfaceSample> surfaces = resources.gbuffer.download();
    int wrong = 0;
    for (std::size_t i = 0; i < hits.pixels.size(); ++i) {
      const SurfaceSample& surface = surfaces.pixels[i];
      const bool agrees =
          std::abs(hits.pixels[i].w - surface.view_position.z) <= 0.002F * surface.view_position.z &&
          (!surface.exists() || glm::dot(vec3(hits.pixels[i]), surface.view_normal) > 0.99F);
      wrong += agrees ? 0 : 1;
    }
    EXPECT_LT(wrong, kSize.x * kSize.y / 100) << name;  // Edges are snapped by the rasteriser.
  }
}

TEST(Rays, BothTracersKeepMasksAtAnyScaleAndPlace) {
  const auto scene = [](double scale, double shift, bool is_sun) {
    const auto point = [&](double x, double y, double z) {
      return fmt::format("[{}, {}, {}]", (x + shift) * scale, (y + shift) * scale, (z - shift) * scale);
    };
    return make_scene(
        fmt::format(R"({{"position": {}, "target": {}, "fov_y": 40}})", point(0, 5, 5), point(0, 0, 0)),
        fmt::format(R"({{"type": "{}", "position": {}, "target": {}}})", is_sun ? "directional" : "spot",
                    point(-1, 10, -3), point(0, 0, 0)),
        fmt::format(
            R"({{"position": {}, "scale": {}, "children": [{}, {}, {{"shape": "foliage", "position": [2, 1, 0],
                        "keys": [{{"time": 0, "scale": 1}}, {{"time": 1, "scale": 2}}]}}]}})",
            point(0, 0, 0), scale, kFloor, kLeafyCard));
  };
  for (const bool is_sun : {false, true}) {
    const Image<float> truth = Stage(scene(1, 0, is_sun), "reference").run_to(0);
    ASSERT_GT(shadowed_pixels(truth), 500);
    for (const dvec2 change :
         {dvec2(1e-6, 0), dvec2(1e-3, 0), dvec2(1, 1e6), dvec2(1e3, 0), dvec2(1e6, 1e3)}) {
      for (const char* tracer : {"reference", "ray_traced"}) {
        EXPECT_LE(count_differing(Stage(scene(change.x, change.y, is_sun), tracer).run_to(0), truth, 0.5F),
                  20)
            << tracer << " at scale " << change.x << ", " << change.y << " from the origin; sun: " << is_sun;
      }
    }
  }
}

TEST(Rays, MasksWrapAsTheirTexturesDo) {
  for (const Wrap wrap : {Wrap::kRepeat, Wrap::kClamp, Wrap::kMirror}) {
    Scene scene = make_scene(kCamera, kSpot,
                             kFloor + R"(, {"shape": "foliage", "position": [2, 1, 0]}, )" + kLeafyCard);
    auto model = std::make_shared<Model>(*scene.objects.back().model);
    Texture mask{ColorImage({3, 2}, u8vec4(255)), {wrap, wrap == Wrap::kClamp ? Wrap::kMirror : wrap}};
    mask.image.at(0, 0).a = mask.image.at(1, 1).a = 0;
    model->surfaces[0].material.mask = std::make_shared<Texture>(mask);
    scene.objects.back().model = model;
    EXPECT_LE(differing_pixels(scene), 50);  // Filtering has 8 bits, and these texels span many pixels.
  }
}

TEST(Property, RaysAgreeWithTheReferenceAmongStillMovingAndCopiedCasters) {
  for_all(20, [] {
    std::string objects = fmt::format(R"({{"shape": "plane", "scale": {}}})", std::pow(10, uniform(1, 3)));
    for (int i = 0; i < 6; ++i) {
      objects += fmt::format(
          R"(, {{"shape": "{}", "segments": 8, "position": [{}, {}, {}], "rotation": [{}, 0, {}], "scale": [{}, 1, {}]{}}})",
          one_of<std::string>({"plane", "box", "torus", "foliage"}), uniform(-2, 2), uniform(0, 3),
          uniform(-2, 2), uniform(0, 180), uniform(0, 180), std::pow(10, uniform(-1.5, 0.4)),
          one_of<double>({-1, 0.5}),
          one_of<std::string>(
              {"", R"(, "repeat": {"count": 3, "offset": [0.7, 0, 0]})", R"(, "billboard": true)",
               R"(, "keys": [{"time": 0, "rotation": [0, 0, 0]}, {"time": 0.1, "rotation": [0, 70, 30]}])"}));
    }
    const std::string light = fmt::format(R"({{"type": "{}", "position": [1, 4, 0], "target": [0, 0, 0]}})",
                                          one_of<std::string>({"spot", "point", "directional"}));
    RC_ASSERT(differing_pixels(make_scene(kCamera, light, objects), 2) <= 20);
  });
}

TEST(Rays, MeetAPartThatIsFlattened) {
  const Scene scene =
      make_scene(kCamera, kSpot, kFloor + R"(, {"position": [0, 1, 0], "rotation": [10, 0, 20],
      "keys": [{"time": -1, "scale": [1, 1, 1]}, {"time": 1, "scale": [1, -1, 1]}],
      "children": [{"shape": "box", "rotation": [30, 20, 40]}]})");
  EXPECT_GT(shadowed_pixels(Stage(scene, "ray_traced").run_to(0)), 200);
  EXPECT_LE(differing_pixels(scene), 20);
}

TEST(Rays, ManyCopiesShareOneTree) {
  const auto scene = [](int count) {
    return make_scene(kCamera, kSpot,
                      fmt::format(R"({}, {{"shape": "sphere", "position": [0, 1, 0], "scale": 0.1,
        "scatter": {{"count": {}, "size": [9, 9]}}}})",
                                  kFloor, count));
  };
  Stage stage(scene(400), "ray_traced");
  EXPECT_GT(shadowed_pixels(stage.run_to(0)), 100);
  EXPECT_GT(stage.renderer().technique_bytes(), 400 * 5 * 16);
  EXPECT_LT(stage.renderer().technique_bytes(), 1 << 20);
  EXPECT_LE(differing_pixels(scene(400)), 40);
}

TEST(Rays, FollowSkinsAndFadingLevels) {
  Scene skinned = make_scene(kCamera, kSpot, kFloor + R"(, {"shape": "plane", "position": [-1, 1.5, -0.5]})");
  auto model = std::make_shared<Model>(*skinned.objects.back().model);
  Model::Motion swing{.rotation = Track(glm::dquat(1, 0, 0, 0)), .scale = Track(dvec3(1))};
  swing.position.keys = {{0, dvec3(0)}, {0.1, dvec3(2.5, 0.5, 1)}};
  model->nodes.push_back({.motion = swing});
  model->surfaces[0].bones = {{.node = 0, .influences = {{0, 1}, {2, 1}}},
                              {.node = 1, .influences = {{1, 1}, {3, 1}}}};
  model->duration = 10;
  skinned.objects.back().model = model;
  skinned.objects.push_back(skinned.objects.back());
  skinned.objects.back().delay = 0.05;
  skinned.objects.back().position = Track(dvec3(0, 1, 1));
  EXPECT_LE(differing_pixels(skinned, 5), 20);

  Scene fading = load_scene(find_scene("sphere_to_cube", {}), {});
  fading.lights[0].type = LightType::kSpot;
  Stage rays(fading, "ray_traced+lod_sequential");
  Stage truth(fading, "reference+lod_sequential");
  EXPECT_LE(count_differing(rays.run_to(36), truth.run_to(36), 0.5F), 20);
  EXPECT_TRUE(std::ranges::any_of(rays.renderer().snapshot().parts,
                                  [](const Part& part) { return part.lod.visibility < 1; }));
}

TEST(Rays, ARayThatRunsOutOfStepsIsReported) {
  const Scene scene = make_scene(kCamera, kSpot, kFloor + R"(, {"shape": "foliage", "position": [0, 1, 0]})");
  EXPECT_THAT([&] { Stage(scene, "ray_traced:ray_steps=4").run_to(0); },
              testing::ThrowsMessage<Error>(testing::HasSubstr("ran out of steps")));
}

TEST(Rays, SoIsOneThatTheDriverCutsShort) {
  // Every ray passes through the holes of all the cards, which takes more turns than llvmpipe allows.
  Scene scene = make_scene(kCamera, kSpot,
                           kFloor + R"(, {"shape": "plane", "texture": "leaves", "position": [0, 8, -2.4],
      "scale": 3, "repeat": {"count": 30000, "offset": [0, 0.00002, 0]}})");
  auto model = std::make_shared<Model>(*scene.objects.back().model);
  model->surfaces[0].material.mask = std::make_shared<Texture>(Texture{ColorImage({1, 1}, u8vec4(0))});
  for (SceneObject& object : scene.objects) {
    if (object.model && object.model->surfaces[0].material.mask) object.model = model;
  }
  try {
    EXPECT_EQ(shadowed_pixels(Stage(scene, "ray_traced:ray_steps=1000000", ivec2(4)).run_to(0)), 0);
  } catch (const Error& error) {
    EXPECT_THAT(error.what(), testing::HasSubstr("ran out of steps"));
  }
}

TEST(Rays, ASceneThatTheDriverCannotHoldIsRefused) {
  Stage stage(make_scene(kCamera, kSpot, R"({"shape": "sphere", "segments": 700})"), "ray_traced");
  const GlSpy<glad_glGetIntegerv> small([real = glad_glGetIntegerv](GLenum name, GLint* value) {
    real(name, value);
    if (name == GL_MAX_TEXTURE_SIZE) *value = 200;
  });
  EXPECT_THAT(input_error([&] { stage.run_to(0); }), testing::HasSubstr("this GL driver's limit is 200"));
}

TEST(Rays, TreesAreTimedAndBuiltAgainAfterAReset) {
  Stage stage(make_scene(kCamera, kPanel, kFloor + R"(, {"shape": "box"})"), "ray_traced", kSize,
              gl::Clock::kFencedWall);
  stage.run_to(0);
  EXPECT_THAT(stage.renderer().take_stats(true).back().passes,
              testing::Contains(testing::AllOf(testing::Field(&PassTime::name, "ray_trees"),
                                               testing::Field(&PassTime::is_shadow, true))));
  const GlSpy<glad_glTextureSubImage2D> uploads;
  stage.run_to(1);
  EXPECT_EQ(uploads.calls(), 0);
  stage.renderer().reset();
  stage.run_to(2);
  EXPECT_GT(uploads.calls(), 0);
}

TEST(DenoisedRays, HaveFarLessErrorThanTheirOneRay) {
  const Scene scene = make_scene(
      kCamera, kPanel, kFloor + R"(, {"shape": "box", "position": [0, 4, 0], "scale": [1, 0.1, 1]})");
  const Image<float> truth = Stage(scene, "reference").run_to(0);
  const double noise = rmse(Stage(scene, "ray_traced:samples=1").run_to(0), truth);
  Stage denoised(scene, "denoised_rays");
  EXPECT_LT(rmse(denoised.run_to(0), truth), noise / 2);
  EXPECT_LT(rmse(denoised.run_to(40), truth), noise / 5);
}

}  // namespace
}  // namespace shadowlab::test
