// A GPU reads uniforms directly, so that way is tested here too.
#include <gmock/gmock.h>

#include "gl/carried_uniforms.h"
#include "scene/scene_reader.h"
#include "tests/support/stage.h"

namespace shadowlab::test {
namespace {

TEST(CarriedUniforms, ChangeNoImage) {
  device();
  const Scene scene = load_scene(find_scene("stage", {}), {});
  const GpuScene gpu_scene(scene);
  for (const char* spec :
       {"pcss:projection=lispsm", "temporal_pcss:cascades=2", "light_sampling", "adaptive", "moments"}) {
    std::vector<Image<float>> images;
    for (const bool carries : {false, true}) {
      Device own;
      own.shaders = gl::ShaderLibrary(own.shaders.roots(), carries);
      Renderer renderer(own, gpu_scene, TechniqueSpec::parse(spec), kSize);
      testing::internal::CaptureStderr();
      renderer.render_through(3);
      EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
      images.push_back(renderer.read_visibility());
    }
    EXPECT_LT(rmse(images[0], images[1]), 1e-3) << spec;
  }
}

TEST(CarriedUniforms, LeaveAloneWhatTheyCannotCarry) {
  const gl::CarriedUniforms carried = gl::carry_uniforms(
      "#version 450\n",
      "#version 450\nuniform vec2 a[2];  // One, two.\nuniform float b, c;\nuniform sampler2D d;\n",
      {{"a[0]", GL_FLOAT_VEC2}, {"b", GL_FLOAT}, {"c", GL_FLOAT}, {"d", GL_SAMPLER_2D}});
  EXPECT_THAT(carried.carriers, testing::ElementsAre(testing::Key("a[0]")));
  EXPECT_THAT(carried.fragment, testing::HasSubstr("uniform float b, c;\nuniform sampler2D d;"));
}

}  // namespace
}  // namespace shadowlab::test
