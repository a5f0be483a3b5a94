// The clocks, and what a timed frame may and may not ask of GL.
#include <gmock/gmock.h>

#include <ctime>

#include "base/error.h"
#include "experiment/run.h"
#include "gl/context.h"
#include "gpu/clock_trial.h"
#include "results/summary.h"
#include "tests/support/gl_spy.h"
#include "tests/support/stage.h"

namespace shadowlab::test {
namespace {

const std::string kBallAndMover = kFloor + R"(, {"shape": "sphere", "position": [-1, 1, 0]},
    {"shape": "box", "keys": [{"time": 0, "position": [0, 1, 0]}, {"time": 1, "position": [1, 1, 0]}]})";

// It sets a floor under this thread's CPU time, whatever the machine's speed.
void keep_busy(double ms) {
  const auto now_ms = [] {
    timespec now{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return 1e3 * static_cast<double>(now.tv_sec) + 1e-6 * static_cast<double>(now.tv_nsec);
  };
  const double end = now_ms() + ms;
  while (now_ms() < end) continue;
}

TEST(Timer, DifferencesOfStampsSurviveAWrap) {
  EXPECT_EQ(gl::elapsed_ticks(100, 350, 64), 250U);
  EXPECT_EQ(gl::elapsed_ticks(~std::uint64_t{0} - 9, 5, 64), 15U);
  for (const int bits : {30, 32, 36, 63}) {
    EXPECT_EQ(gl::elapsed_ticks(100, 350, bits), 250U);
    EXPECT_EQ(gl::elapsed_ticks((std::uint64_t{1} << bits) - 10, 5, bits), 15U);
    EXPECT_EQ(gl::elapsed_ticks(7, 7, bits), 0U);
  }
}

TEST(Timer, ANarrowCounterThatWrapsWithinAFrameGivesTrueTimes) {
  constexpr int kBits = 30;
  constexpr GLuint64 kMillisecond = 1'000'000;
  device();
  std::map<GLuint, GLuint64> stamps;
  GLuint64 now = (1U << kBits) - 5 * kMillisecond / 2;
  const GlSpy<glad_glGetQueryiv> bits([](GLenum, GLenum, GLint* value) { *value = kBits; });
  const GlSpy<glad_glQueryCounter> stamp(
      [&](GLuint query, GLenum) { stamps[query] = (now += kMillisecond) % (1U << kBits); });
  const GlSpy<glad_glGetQueryObjectui64v> read(
      [&](GLuint query, GLenum, GLuint64* value) { *value = stamps[query]; });
  gl::FrameTimer timer(gl::Clock::kGpuQueries);
  timer.begin_frame();
  for (const char* pass : {"a", "b", "a", "c"}) timer.lap(pass, false);
  timer.end_frame();
  const auto ms = [](double value) { return testing::Field(&gl::PassTime::ms, testing::DoubleEq(value)); };
  EXPECT_THAT(timer.take(true), testing::Optional(testing::ElementsAre(ms(2), ms(1), ms(1))));
}

TEST(Timer, ACounterOfNoBitsIsNoClock) {
  device();
  const GlSpy<glad_glGetQueryiv> bits([](GLenum, GLenum, GLint* value) { *value = 0; });
  EXPECT_FALSE(timestamps_agree_with_wall(device()));
  EXPECT_THAT(input_error([] { choose_clock(device(), gl::Clock::kGpuQueries); }),
              testing::HasSubstr("--clock wall"));
}

TEST(Timer, StampsThatStandStillFailTheTrial) {
  device();
  const GlSpy<glad_glGetQueryObjectui64v> read([](GLuint, GLenum, GLuint64* value) { *value = 42; });
  EXPECT_FALSE(timestamps_agree_with_wall(device()));
  gl::check_errors("trying the clock");
}

TEST(Timer, EitherClockNamesEveryPassAndBooksTheTechniquesToIt) {
  for (const gl::Clock clock : {gl::Clock::kFencedWall, gl::Clock::kGpuQueries}) {
    Stage stage(make_scene(kCamera, kPanel + "," + kPanel, kFloor + R"(, {"shape": "box"})"), "pcf", kSize,
                clock);
    stage.run_to(2);
    const std::vector<FrameStats> frames = stage.renderer().take_stats(true);
    ASSERT_EQ(frames.size(), 3U);
    std::vector<std::string> names;
    for (const gl::PassTime& pass : frames[2].passes) names.push_back(pass.name);
    ASSERT_THAT(names,
                testing::ElementsAre("animation", "gbuffer", "receivers", "shadow_map", "pcf", "shading"));
    EXPECT_DOUBLE_EQ(frames[2].shadow_ms,
                     frames[2].passes[2].ms + frames[2].passes[3].ms + frames[2].passes[4].ms);
    constexpr int kReduction = (kSize.x / 8) * (kSize.y / 8) * (16 + 2 * 64);
    EXPECT_EQ(stage.renderer().technique_bytes(), 2 * 1024 * 1024 * 4 + kReduction);
  }
}

TEST(Timer, SoftwareRenderersGetTheWallClock) {
  device();
  if (!gl::driver().is_software) GTEST_SKIP() << "this is a GPU";
  EXPECT_EQ(trustworthy_clock(device()), gl::Clock::kFencedWall);
}

TEST(Run, NoRecordedFrameCompilesAShader) {
  // The masked shaders are first needed long after the warm-up.
  const std::string late = R"(, {"shape": "plane", "texture": "leaves", "interpolation": "step",
      "keys": [{"time": 0, "position": [900, 1, 0]}, {"time": 0.1, "position": [0, 1, 0]}]})";
  Stage stage(make_scene(kCamera, kPanel, kFloor + late), "hard", kSize, gl::Clock::kFencedWall);
  const Config config{.size = kSize, .frames = 10, .warmup = 0};
  const shadowlab::Run run = time_run(stage.renderer(), stage.scene(), config, [] {});
  EXPECT_GT(run.frames[9].stats.triangles, run.frames[0].stats.triangles);
  for (const FrameRecord& frame : run.frames) EXPECT_FALSE(frame.stats.had_setup);
}

TEST(Run, TimedFramesReadNothingBackAndGoToTheGpuWhole) {
  Stage stage(make_scene(kCamera, kPanel, kBallAndMover), "temporal_pcss", kSize, gl::Clock::kGpuQueries);
  const Config config{.size = kSize, .frames = 20, .warmup = 2, .reference = Config::Reference{.every = 1}};
  time_run(stage.renderer(), stage.scene(), config, [] {});
  const GlSpy<glad_glFinish> finishes;
  const GlSpy<glad_glFlush> flushes;
  const GlSpy<glad_glGetTextureSubImage> images;
  const GlSpy<glad_glGetNamedBufferSubData> buffers;
  const GlSpy<glad_glBeginQuery> pixel_counts;
  const GlSpy<glad_glGetQueryObjectui64v> stamps;
  std::vector<std::pair<int, int>> calls;  // After each frame: the flushes, and the stamps read.
  time_run(stage.renderer(), stage.scene(), config,
           [&] { calls.emplace_back(flushes.calls(), stamps.calls()); });
  EXPECT_EQ(finishes.calls() + images.calls() + buffers.calls() + pixel_counts.calls(), 0);
  ASSERT_EQ(calls.size(), 2U + 20U);
  EXPECT_EQ(calls.back().first - calls[2].first, 19);
  EXPECT_EQ(calls[8].second, calls[3].second) << "a stamp was awaited with under seven frames queued";
}

TEST(Timer, TheTechniquesCpuWorkIsTimedApartFromTheRest) {
  Stage stage(make_scene(kCamera, kPanel, kBallAndMover), "hard", kSize, gl::Clock::kGpuQueries);
  stage.run_to(3);
  stage.renderer().take_stats(true);
  const GlSpy<glad_glPushDebugGroup> slow(
      [real = glad_glPushDebugGroup](GLenum source, GLuint id, GLsizei length, const GLchar* name) {
        if (name == std::string("shadow_map") || name == std::string("gbuffer")) keep_busy(20);
        real(source, id, length, name);
      });
  stage.run_to(4);
  const FrameStats stats = stage.renderer().take_stats(true).back();
  EXPECT_GE(stats.shadow_cpu_ms, 20);
  EXPECT_GE(stats.cpu_ms, stats.shadow_cpu_ms.value_or(0) + 20);
}

TEST(Summary, ACostIsTheGreaterOfTheGpusTimeAndTheCpus) {
  const auto tally_with = [](double shadow_cpu_ms) {
    FrameStats stats{.frame_ms = 3, .shadow_ms = 2};
    stats.shadow_cpu_ms = shadow_cpu_ms;
    Tally tally;
    tally.add(0, {{{stats}}});
    return tally;
  };
  EXPECT_EQ(tally_with(1).summarise(tally_with(1)).cost_ms(), 2);
  const Summary bound = tally_with(30).summarise(tally_with(1));
  EXPECT_EQ(bound.cost_ms(), 30);
  EXPECT_EQ(bound.costs.at(0).ratio(), 15);
}

TEST(Summary, SaysWhichRowsTheCpuBound) {
  const auto summary_with = [](double cpu_ms) {
    Tally tally;
    tally.add(0, {{{{.frame_ms = 0.1, .shadow_ms = 0.05, .cpu_ms = cpu_ms}}}});
    return tally.summarise(tally);
  };
  EXPECT_THAT(summary_table({summary_with(0.3)}),
              testing::HasSubstr("bound by the CPU, whose own time was 0.3 ms"));
  EXPECT_THAT(summary_table({summary_with(0.02)}), testing::Not(testing::HasSubstr("CPU")));
}

}  // namespace
}  // namespace shadowlab::test
