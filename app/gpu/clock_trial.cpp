#include "gpu/clock_trial.h"

#include "gpu/pass.h"

namespace shadowlab {
namespace {

// An idle pass, then a busy one. A driver that defers its work books it to the wrong pass, or to none.
class BusyFrames {
 public:
  struct Times {
    double fenced_ms;
    double read_ms;   // Until a pixel of the result has been read.
    double query_ms;  // Of the busy pass.
  };

  BusyFrames(Device& device, gl::Clock clock) : timeline_(device, clock) {
    constexpr double kLongEnoughMs = 8;  // Against it, the cost of the fence is small.
    constexpr int kMostSteps = 1 << 16;
    timeline_.set_stage(Timeline::Stage::kCore);
    draw();  // Compiles.
    while (draw().read_ms < kLongEnoughMs && steps_ < kMostSteps) steps_ *= 2;
  }

  // Whether two of the times agree in most of a few frames.
  bool agree(double Times::*one, double Times::*other) {
    constexpr int kTrials = 15;  // Other work on the machine spoils some.
    constexpr double kTolerance = 0.2;
    int agreeing = 0;
    for (int i = 0; i < kTrials && 2 * agreeing < kTrials; ++i) {
      const Times times = draw();
      agreeing += std::abs(times.*one - times.*other) < kTolerance * times.*other ? 1 : 0;
    }
    return 2 * agreeing > kTrials;
  }

 private:
  Times draw() {
    const auto start = std::chrono::steady_clock::now();
    const auto ms_so_far = [&] {
      return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
    };
    timeline_.timer().begin_frame();
    Pass(timeline_, "idle", "core/busy.frag").set("u_steps", 0).additive().draw_into(target_);
    Pass(timeline_, "busy", "core/busy.frag").set("u_steps", steps_).additive().draw_into(target_);
    timeline_.timer().end_frame();
    glFinish();
    const double fenced_ms = ms_so_far();
    target_.download<float>(GL_RED, GL_FLOAT, target_.size() / 2 - 1);
    return {fenced_ms, ms_so_far(),
            timeline_.timer().take(true).value_or(std::vector<PassTime>(1)).back().ms};
  }

  gl::Texture target_{ivec2(512), GL_R32F};
  Timeline timeline_;
  int steps_ = 32;
};

}  // namespace

bool timestamps_agree_with_wall(Device& device) {
  return gl::timestamp_bits() > 0 && BusyFrames(device, gl::Clock::kGpuQueries)
                                         .agree(&BusyFrames::Times::query_ms, &BusyFrames::Times::fenced_ms);
}

bool fence_waits_for_gpu(Device& device) {
  return BusyFrames(device, gl::Clock::kNone)
      .agree(&BusyFrames::Times::fenced_ms, &BusyFrames::Times::read_ms);
}

}  // namespace shadowlab
