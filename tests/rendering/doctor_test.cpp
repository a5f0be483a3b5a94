// What the doctor makes of a driver that lies.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "doctor/machine.h"
#include "doctor/technique_exam.h"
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
  for (const double rate : {0.01, 100.0}) {
    std::optional<GLuint64> first;
    const GlSpy<glad_glGetQueryObjectui64v> lying(
        [&, real = glad_glGetQueryObjectui64v](GLuint query, GLenum name, GLuint64* value) {
          real(query, name, value);
          first = first.value_or(*value - 1'000'000'000);
          *value = static_cast<GLuint64>(rate * static_cast<double>(*value - *first));
        });
    const Json machine = doctor::examine_machine(device(), gl::Clock::kGpuQueries);
    EXPECT_THAT(machine["faults"].dump(), HasSubstr("timestamps disagree")) << rate;
    EXPECT_EQ(machine["clocks"]["gpu_queries"], false);
  }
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
