// One run: every frame of one technique on one scene. Its frames are timed with nothing read back, so that a
// GPU stays busy. All that needs their pixels comes from a replay of the same frames, which is not timed.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "experiment/config.h"
#include "experiment/truth.h"
#include "render/renderer.h"
#include "results/run_record.h"

namespace shadowlab {

// A frame for the comparison sheet.
struct Picture {
  ColorImage image;
  Image<float> error;  // Of TruthFrame::pictured_light(); empty with no reference.
};

struct Replay {
  std::vector<FrameRecord> frames;  // Their times are true only by the fenced clock, with no lookups counted.
  Picture picture;                  // Of Config::sheet_frame().
};

struct ReplayHooks {
  std::function<void()> on_frame;
  // For each frame that the config saves, while the renderer holds it; `error` is as in Picture.
  std::function<void(int frame, const Image<float>& error)> on_saved_frame;
};

// Draws the first frames, so that shaders are compiled and textures allocated.
void warm_up(Renderer& renderer, const Scene& scene, const Config& config,
             const std::function<void()>& on_frame);

// Warms up, forgets the warm-up, draws the lead-in, then times. `on_frame` is called after each frame of all.
Run time_run(Renderer& renderer, const Scene& scene, const Config& config,
             const std::function<void()>& on_frame);

// Scores, counts and saves the same frames. They are the same in every repeat, so one replay serves all.
Replay replay_run(Renderer& renderer, const Scene& scene, const Config& config, Truth& truth,
                  const ReplayHooks& hooks);

// Gives timed frames all but the times of replayed ones.
void add_replay(Run& run, const std::vector<FrameRecord>& replayed);

// The warm-up is never shorter than this: a first frame, and one that has a past.
constexpr int kLeastWarmup = 2;

}  // namespace shadowlab
