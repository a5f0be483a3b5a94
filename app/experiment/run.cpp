#include "experiment/run.h"

#include <algorithm>
#include <chrono>

#include "base/error.h"
#include "gl/context.h"
#include "measure/flip.h"
#include "measure/metrics.h"
#include "measure/popping.h"

namespace shadowlab {
namespace {

using WallClock = std::chrono::steady_clock;

// Scores frames in order, keeping the last one's errors for flicker.
class Scorer {
 public:
  Quality score(Renderer& renderer, const TruthFrame& truth, int frame, bool is_scored) {
    const std::vector<Image<float>> previous = std::exchange(errors_, {});
    const bool follows = frame > 0 && frame_ == frame - 1;
    frame_ = frame;
    Mean squares;
    Mean flicker;
    for (std::size_t light = 0; light < truth.visibility.size(); ++light) {
      errors_.push_back(error_image(renderer.read_visibility(light), truth.visibility[light]));
      add_squared_errors(squares, errors_.back());
      if (is_scored && follows) add_flicker(flicker, errors_.back(), previous[light], truth.motion);
    }
    if (!std::isfinite(squares.root().value_or(0)))
      throw Error("frame {} has a visibility that is not a number", frame);
    if (!is_scored) return {};
    const ColorImage image = renderer.read_image();
    return {squares.root(), mean_of(flip_map(truth.image, image)), flicker.value(),
            share_of_wrong_pixels(image, truth.image)};
  }

  Image<float> first_error() const { return errors_.empty() ? Image<float>() : errors_.front(); }

 private:
  int frame_ = -1;
  std::vector<Image<float>> errors_;
};

Run record(Renderer& renderer, const Scene& scene, const Config& config, Truth& truth,
           const RunHooks& hooks) {
  Run run{std::vector<FrameRecord>(config.frames)};
  std::size_t timed = 0;
  const auto collect = [&](bool wait) {
    for (FrameStats& stats : renderer.take_stats(wait)) run.frames[timed++].stats = std::move(stats);
  };
  Scorer scorer;
  const bool has_chains = scene.has_chains();
  ShownFrame shown;
  PixelAges ages;
  renderer.reset();
  WallClock::time_point resumed = WallClock::now();
  for (int frame = 0; frame < config.frames; ++frame) {
    renderer.render(scene.time_of(frame));
    const bool pauses = has_chains || config.pixel_ages || config.save.wants(frame) || truth.has(frame) ||
                        frame == config.sheet_frame() || frame == config.frames - 1;
    collect(pauses);
    hooks.on_frame();
    if (!pauses) continue;
    run.wall_ms += std::chrono::duration<double, std::milli>(WallClock::now() - resumed).count();
    if (truth.has(frame)) {
      run.frames[frame].quality =
          scorer.score(renderer, truth.load(frame), frame, config.reference->scores(frame));
    }
    if (has_chains) {
      const ShownFrame before = std::exchange(shown, {renderer.read_image(), renderer.read_surfaces()});
      // The frame before needs its own motion too.
      if (renderer.age() >= 2) run.frames[frame].popping = popping(shown, before);
    }
    if (config.pixel_ages)
      run.frames[frame].ages = ages.advance(renderer.read_surfaces(), renderer.read_reuse());
    if (hooks.on_saved_frame && config.save.wants(frame)) hooks.on_saved_frame(frame, scorer.first_error());
    if (frame == config.sheet_frame()) run.picture = {renderer.read_image(), scorer.first_error()};
    resumed = WallClock::now();
  }
  gl::check_errors("drawing " + renderer.spec().text());
  run.memory_mb = static_cast<double>(renderer.technique_bytes()) / (1 << 20);
  return run;
}

}  // namespace

Run measure_run(Renderer& renderer, const Scene& scene, const Config& config, Truth& truth,
                const RunHooks& hooks) {
  for (int frame = 0; frame < std::max(config.warmup, kLeastWarmup); ++frame) {
    renderer.render(scene.time_of(frame));
    renderer.take_stats(true);
    hooks.on_frame();
  }
  Run run = record(renderer, scene, config, truth, hooks);
  // A shader first needed after the warm-up was compiled inside a timed frame. It is ready now.
  if (std::ranges::any_of(run.frames, [](const FrameRecord& frame) { return frame.stats.had_setup; })) {
    run = record(renderer, scene, config, truth, hooks);
  }
  return run;
}

}  // namespace shadowlab
