#include "tuning/course.h"

#include <algorithm>

#include "base/error.h"
#include "gl/memory.h"
#include "results/summary.h"
#include "tuning/front.h"

namespace shadowlab {
namespace {

constexpr std::int64_t kKeptGBufferBytes = std::int64_t{3} << 30;  // For all scenes together.

// The mean over `frames` frames, of which these are the first.
double mean_cost_ms(const std::vector<FrameRecord>& drawn, int frames) {
  const auto times_of = [](const FrameRecord& frame) {
    return dvec2(frame.stats.shadow_ms, frame.stats.shadow_cpu_ms.value_or(0));
  };
  dvec2 steady(0);
  for (std::size_t i = 1; i < drawn.size(); ++i)
    steady += times_of(drawn[i]) / static_cast<double>(drawn.size() - 1);
  const dvec2 means = (times_of(drawn.front()) + (frames - 1.0) * steady) / (1.0 * frames);
  return cost_ms(means.x, means.y);
}

}  // namespace

Figures over_scenes(const std::vector<Figures>& scenes) {
  Figures all;
  for (const auto figure :
       {&Figures::shadow_ms, &Figures::lookups, &Figures::rmse, &Figures::rmse_lit, &Figures::flicker}) {
    std::vector<double> values;
    for (const Figures& scene : scenes) {
      if (const std::optional<double>& value = scene.*figure) values.push_back(*value);
    }
    if (!values.empty()) all.*figure = geometric_mean(values);
  }
  for (const Figures& scene : scenes) all.memory_mb = std::max(all.memory_mb, scene.memory_mb);
  return all;
}

Course::Stop::Stop(Course& course, const Config::SceneEntry& entry, const fs::path& scratch_dir,
                   const std::function<void()>& on_traced_frame)
    : scene(course.config_.load(entry)),
      gpu_scene(scene),
      truth(course.device_, gpu_scene, course.config_, course.config_.size, scratch_dir, on_traced_frame),
      gbuffers(kKeptGBufferBytes / std::ssize(course.config_.scenes)) {
  if (!truth.has_shadow()) {
    throw InputError(
        "{}: frame {} shows no shadow, so there is nothing to tune on. --search-from picks other frames",
        entry.file.string(), course.config_.start + course.config_.frames - 1);
  }
}

Course::Course(Device& device, gl::Clock clock, Config config, int drawn_frames, const fs::path& scratch_dir,
               const std::function<void()>& on_traced_frame)
    : device_(device), clock_(clock), config_(std::move(config)), drawn_frames_(drawn_frames) {
  config_.warmup = kLeastWarmup;
  config_.reference = {.samples = config_.reference.value_or(Config::Reference()).samples,
                       .every = 1,
                       .first = config_.frames - 1,
                       .scores_images = false};
  for (const Config::SceneEntry& scene : config_.scenes)
    stops_.emplace_back(*this, scene, scratch_dir, on_traced_frame);
}

Figures Course::measure(Stop& stop, const TechniqueSpec& spec, const Goal& goal) {
  const bool is_timed = !goal.cost_is_lookups || goal.most_ms;
  Config config = config_;
  config.counts_lookups = goal.cost_is_lookups;
  if (!spec.temporal() && drawn_frames_ < config.frames) {
    config.start += config.frames - drawn_frames_;
    config.frames = drawn_frames_;
    if (config.reference) config.reference->first = drawn_frames_ - 1;
  }
  Renderer renderer(device_, stop.gpu_scene, spec, config.size, is_timed ? clock_ : gl::Clock::kNone);
  renderer.share_gbuffers(stop.gbuffers);
  renderer.keep_advice();
  const gl::MemoryLimit limit(std::llround(goal.most_mb * (1 << 20)) - renderer.technique_bytes());

  // Reading back between frames does not disturb the fenced clock, so one pass can both time and score.
  const bool times_replay = is_timed && clock_ == gl::Clock::kFencedWall && !config.counts_lookups;
  if (times_replay) warm_up(renderer, stop.scene, config, [] {});
  std::vector<FrameRecord> frames = replay_run(renderer, stop.scene, config, stop.truth, {[] {}}).frames;
  const FrameRecord last = frames.back();
  const bool had_setup =
      std::ranges::any_of(frames, [](const FrameRecord& frame) { return frame.stats.had_setup; });
  if (is_timed && (!times_replay || had_setup)) frames = time_run(renderer, stop.scene, config, [] {}).frames;
  return {.shadow_ms = is_timed ? std::optional(mean_cost_ms(frames, config_.frames)) : std::nullopt,
          .lookups = last.stats.lookups,
          .rmse = last.quality.rmse,
          .rmse_lit = last.quality.rmse_lit,
          .flicker = last.quality.flicker,
          .memory_mb = static_cast<double>(renderer.technique_bytes()) / (1 << 20)};
}

Trial Course::run(const TechniqueSpec& spec, const Goal& goal) {
  // Scenes differ in cost, so only a mean this far over the limit is given up on before the last of them.
  constexpr double kHopeless = 2.5;
  Trial trial{spec.text()};
  std::vector<Figures> scenes;
  try {
    for (Stop& stop : stops_) {
      if (!spec.supports(stop.scene)) continue;
      if (goal.most_ms && trial.figures.shadow_ms > kHopeless * *goal.most_ms) {
        trial.figures = {.shadow_ms = trial.figures.shadow_ms};
        break;
      }
      scenes.push_back(measure(stop, spec, goal));
      trial.figures = over_scenes(scenes);
    }
    if (scenes.empty()) spec.require_support(stops_.front().scene);
    trial.message = goal.broken_by(trial.figures);
    if (!trial.message.empty()) trial.status = Trial::Status::kOverLimit;
  } catch (const gl::OverMemoryLimit& error) {
    trial = {trial.spec, {}, Trial::Status::kOverLimit, error.what()};
  } catch (const WriteError&) {
    throw;
  } catch (const std::exception& error) {
    trial = {trial.spec, {}, Trial::Status::kFailed, error.what()};
  }
  return trial;
}

}  // namespace shadowlab
