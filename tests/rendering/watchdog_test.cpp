// What a frame asks of a driver that has a watchdog.
#include <gmock/gmock.h>

#include "gl/traffic.h"
#include "gpu/pass.h"
#include "tests/support/gl_spy.h"
#include "tests/support/stage.h"

namespace shadowlab::test {
namespace {

// The flushes in each of six frames on a GPU whose clock goes on by `stamp_ms` from one timestamp to the
// next.
std::vector<int> flushes_on_gpu(const std::string& spec, double stamp_ms) {
  device();
  Device gpu;
  gpu.has_watchdog = true;
  std::map<GLuint, GLuint64> stamps;
  double now_ms = 0;
  const GlSpy<glad_glQueryCounter> stamp([&, real = glad_glQueryCounter](GLuint query, GLenum kind) {
    real(query, kind);
    stamps[query] = static_cast<GLuint64>(1e6 * (now_ms += stamp_ms));
  });
  const GlSpy<glad_glGetQueryObjectui64v> read(
      [&](GLuint query, GLenum, GLuint64* value) { *value = stamps[query]; });
  const Scene scene = make_scene(kCamera, kPanel, R"({"shape": "plane", "scale": 0.2}, {"shape": "box",
      "scale": 0.1, "keys": [{"time": 0, "position": [0, 1, 0]}, {"time": 1, "position": [1, 1, 0]}]})");
  const GpuScene gpu_scene(scene);
  Renderer renderer(gpu, gpu_scene, TechniqueSpec::parse(spec), {1024, 600});
  std::vector<int> flushes;
  for (int frame = 0; frame < 6; ++frame) {
    glFinish();
    const gl::TrafficCounter counter;
    renderer.render(scene.time_of(frame));
    flushes.push_back(gl::TrafficCounter::counts().flushes);
  }
  return flushes;
}

TEST(Watchdog, AFrameOfOrdinaryLengthGoesInOnePiece) {
  for (const char* spec : {"ray_traced:samples=2", "sparse_rays", "shadow_volumes", "denoised_rays", "hybrid",
                           "backprojection"}) {
    const std::vector<int> flushes = flushes_on_gpu(spec, 16);
    EXPECT_GT(flushes[0], 0) << spec << ": nothing is known of the first frame";
    EXPECT_THAT(std::vector(flushes.begin() + 2, flushes.end()), testing::Each(0)) << spec;
  }
}

TEST(Watchdog, AFrameOfSecondsIsCutUp) {
  device();
  int most_pixels = 0;
  const GlSpy<glad_glScissor> bands(
      [&, real = glad_glScissor](GLint x, GLint y, GLsizei width, GLsizei height) {
        most_pixels = std::max(most_pixels, width * height);
        real(x, y, width, height);
      });
  EXPECT_THAT(flushes_on_gpu("ray_traced:samples=2", 3000), testing::Each(testing::Ge(4)));
  EXPECT_THAT(most_pixels, testing::AllOf(testing::Gt(0), testing::Le(Pass::kBatchPixels)));
}

}  // namespace
}  // namespace shadowlab::test
