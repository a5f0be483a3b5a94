// What the doctor makes of a driver that lies.
#include <gmock/gmock.h>

#include <chrono>
#include <nlohmann/json.hpp>

#include "doctor/machine.h"
#include "doctor/technique_exam.h"
#include "gl/context.h"
#include "tests/support/gl_spy.h"
#include "tests/support/stage.h"

namespace shadowlab::test {
namespace {

using testing::HasSubstr;

std::string faults_of_hard(gl::Clock clock) {
  return doctor::examine_frames(device(), TechniqueSpec("hard").info(), clock,
                                doctor::kSmallestBenchmark)["faults"]
      .dump();
}

TEST(Doctor, CatchesAClockThatRunsFastOrSlow) {
  device();
  const auto start = std::chrono::steady_clock::now();
  for (const double rate : {1.0, 0.1, 10.0}) {
    // A GPU's stamps, which llvmpipe's are not: the time at which all earlier work was done.
    std::map<GLuint, GLuint64> stamps;
    const GlSpy<glad_glQueryCounter> stamp([&, real = glad_glQueryCounter](GLuint query, GLenum kind) {
      real(query, kind);
      glFinish();
      const std::chrono::duration<double, std::nano> time = std::chrono::steady_clock::now() - start;
      stamps[query] = static_cast<GLuint64>(rate * time.count());
    });
    const GlSpy<glad_glGetQueryObjectui64v> read(
        [&](GLuint query, GLenum, GLuint64* value) { *value = stamps[query]; });
    const Json machine = doctor::examine_machine(device(), gl::Clock::kGpuQueries);
    EXPECT_EQ(machine["faults"].dump().find("timestamps disagree") == std::string::npos, rate == 1) << rate;
  }
}

TEST(Driver, AGpuThatDidNotStartIsNamedWithTheCause) {
  device();
  if (!gl::driver().is_software || std::getenv("LIBGL_ALWAYS_SOFTWARE") != nullptr)
    GTEST_SKIP() << "no GPU gave way";
  testing::internal::CaptureStderr();
  gl::warn_if_gpu_is_unused("\n  device 0: its module is missing");
  EXPECT_THAT(testing::internal::GetCapturedStderr(),
              testing::AllOf(HasSubstr("draws in software"), HasSubstr("module is missing")));
}

TEST(Doctor, CatchesFrameTimesThatTheWallClockBelies) {
  device();
  GLuint64 now = 0;
  const GlSpy<glad_glGetQueryObjectui64v> racing(
      [&](GLuint, GLenum, GLuint64* value) { *value = now += 1'000'000'000; });
  EXPECT_THAT(faults_of_hard(gl::Clock::kGpuQueries), HasSubstr("times add up to"));
}

TEST(Doctor, CatchesAStallInAFrame) {
  device();
  const GlSpy<glad_glDrawArrays> stalling(
      [real = glad_glDrawArrays](GLenum mode, GLint first, GLsizei count) {
        real(mode, first, count);
        glFinish();
      });
  EXPECT_THAT(faults_of_hard(gl::Clock::kFencedWall), HasSubstr("stalls"));
}

}  // namespace
}  // namespace shadowlab::test
