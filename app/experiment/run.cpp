#include "experiment/run.h"

#include <algorithm>
#include <chrono>

#include "base/error.h"
#include "experiment/scorer.h"
#include "gl/context.h"
#include "measure/popping.h"

namespace shadowlab {
namespace {

using WallClock = std::chrono::steady_clock;

// Enough that a GPU has work while we wake up, and few enough that the driver does not make us wait.
constexpr std::size_t kFramesInFlight = 8;

// Whether frames that nothing measured depends on may be left out.
bool may_skip_frames(const Renderer& renderer, const Scene& scene, const Config& config) {
  return config.shadows_only && !renderer.spec().temporal() && !scene.has_chains() && !config.pixel_ages;
}

int frames_of_lead_in(const Renderer& renderer, const Scene& scene, const Config& config) {
  // With no history, it takes a cold frame, one that finds what moves, and those that maps are fitted to.
  return may_skip_frames(renderer, scene, config)
             ? std::min(config.lead_frames(), kLeastWarmup + renderer.fit_lag())
             : config.lead_frames();
}

struct TimedRun {
  Run run;
  bool had_setup = false;  // In a frame whose time is reported.
};

TimedRun time_frames(Renderer& renderer, const Scene& scene, const Config& config,
                     const std::function<void()>& on_frame) {
  const int lead_in = frames_of_lead_in(renderer, scene, config);
  TimedRun timed;
  Run& run = timed.run;
  run.frames.reserve(config.frames);
  int collected = -lead_in;
  double lead_in_ms = 0;
  const auto collect = [&](std::size_t in_flight) {
    for (FrameStats& stats : renderer.take_stats(true, in_flight)) {
      const bool is_cold = !run.first_frame_ms;
      const bool is_recorded = collected++ >= 0;
      if (is_cold) run.first_frame_ms = cost_ms(stats.shadow_ms, stats.shadow_cpu_ms);
      timed.had_setup = timed.had_setup || (stats.had_setup && (is_cold || is_recorded));
      lead_in_ms += is_recorded ? 0 : stats.frame_ms;
      if (is_recorded) run.frames.push_back({std::move(stats)});
    }
  };
  renderer.take_stats(true);
  renderer.reset();
  const WallClock::time_point start = WallClock::now();
  for (int frame = -lead_in; frame < config.frames; ++frame) {
    renderer.shade(frame >= 0);
    renderer.render(scene.time_of(config.start + frame));
    collect(kFramesInFlight);
    on_frame();
  }
  collect(0);
  // Waiting for the lead-in to end would let a GPU idle, so its own time is taken off instead.
  run.wall_ms = std::chrono::duration<double, std::milli>(WallClock::now() - start).count() - lead_in_ms;
  gl::check_errors("drawing " + renderer.spec().text());
  run.memory_mb = static_cast<double>(renderer.technique_bytes()) / (1 << 20);
  return timed;
}

}  // namespace

void warm_up(Renderer& renderer, const Scene& scene, const Config& config,
             const std::function<void()>& on_frame) {
  // An idle GPU lowers its clocks, and needs about this much work to raise them again.
  constexpr std::chrono::milliseconds kGpuRamp(200);
  const int frames = std::max(config.warmup, kLeastWarmup);
  const int first = config.start - frames_of_lead_in(renderer, scene, config);
  const auto draw = [&](int frame) {
    renderer.render(scene.time_of(first + frame));
    renderer.take_stats(true, kFramesInFlight);
  };
  for (int frame = 0; frame < frames; ++frame) {
    draw(frame);
    on_frame();
  }
  if (renderer.clock() != gl::Clock::kGpuQueries) return;
  const WallClock::time_point warm = WallClock::now() + kGpuRamp;
  for (int frame = 0; WallClock::now() < warm; frame = (frame + 1) % frames) draw(frame);
}

Run time_run(Renderer& renderer, const Scene& scene, const Config& config,
             const std::function<void()>& on_frame) {
  renderer.count(Counts::kNothing);
  warm_up(renderer, scene, config, on_frame);
  const TimedRun timed = time_frames(renderer, scene, config, on_frame);
  if (!timed.had_setup) return timed.run;
  // A shader first needed after the warm-up was compiled inside a timed frame. It is ready now.
  warm_up(renderer, scene, config, [] {});
  return time_frames(renderer, scene, config, on_frame).run;
}

Replay replay_run(Renderer& renderer, const Scene& scene, const Config& config, Truth& truth,
                  const ReplayHooks& hooks) {
  Replay replay;
  Scorer scorer(config);
  const bool has_chains = scene.has_chains();
  ShownFrame shown;
  PixelAges ages;
  const int lead_in = frames_of_lead_in(renderer, scene, config);
  // With a clock, the frames' times are wanted too.
  const bool may_skip = may_skip_frames(renderer, scene, config) && renderer.clock() == gl::Clock::kNone;
  const auto is_needed = [&](int frame) {
    return frame < config.frames &&
           (truth.has(config.start + frame) || config.save.wants(frame) || frame == config.sheet_frame());
  };
  const Counts least = renderer.clock() == gl::Clock::kNone ? Counts::kFreshPixels : Counts::kNothing;
  renderer.take_stats(true);
  renderer.reset();
  for (int frame = -lead_in; frame < config.frames; ++frame) {
    const int in_scene = config.start + frame;
    FrameRecord unrecorded;
    FrameRecord& record = frame < 0 ? unrecorded : replay.frames.emplace_back();
    if (may_skip && !is_needed(frame)) {
      bool is_fitted_to = false;
      for (int ahead = 1; ahead <= renderer.fit_lag(); ++ahead)
        is_fitted_to = is_fitted_to || is_needed(frame + ahead);
      is_fitted_to ? renderer.look_at(scene.time_of(in_scene)) : renderer.reset();
      hooks.on_frame();
      continue;
    }
    const bool counts =
        config.shadows_only ? config.reference && config.reference->scores(frame) : frame >= 0;
    renderer.count(counts && config.counts_lookups ? Counts::kLookups : least);
    renderer.shade(frame >= -1);  // Popping needs the picture before the first.
    renderer.render(scene.time_of(in_scene));
    record.stats = renderer.take_stats(true).back();
    if (counts && renderer.age() > 0) record.motion_px = mean_motion(renderer.read_surfaces());
    if (truth.has(in_scene)) record.quality = scorer.score(renderer, truth.load(in_scene), frame);
    if (has_chains && frame >= -1) {
      const ShownFrame before = std::exchange(shown, {renderer.read_image(), renderer.read_surfaces()});
      // The frame before needs its own motion too.
      if (frame >= 0 && renderer.age() >= 2) record.popping = popping(shown, before);
    }
    if (config.pixel_ages) record.ages = ages.advance(renderer.read_surfaces(), renderer.read_reuse());
    if (hooks.on_saved_frame && config.save.wants(frame))
      hooks.on_saved_frame(frame, scorer.pictured_error());
    if (frame == config.sheet_frame()) replay.picture = {renderer.read_image(), scorer.pictured_error()};
    hooks.on_frame();
  }
  gl::check_errors("drawing " + renderer.spec().text());
  return replay;
}

void add_replay(Run& run, const std::vector<FrameRecord>& replayed) {
  for (std::size_t i = 0; i < run.frames.size(); ++i) {
    FrameStats stats = std::move(run.frames[i].stats);
    stats.reevaluated = replayed.at(i).stats.reevaluated;
    stats.lookups = replayed[i].stats.lookups;
    stats.ray_tests = replayed[i].stats.ray_tests;
    run.frames[i] = replayed[i];
    run.frames[i].stats = std::move(stats);
  }
}

}  // namespace shadowlab
