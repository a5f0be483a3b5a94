#include "tuning/course.h"

#include <algorithm>

#include "base/error.h"
#include "experiment/scene_loader.h"
#include "gl/memory.h"
#include "tuning/front.h"

namespace shadowlab {
namespace {

constexpr std::int64_t kKeptGBufferBytes = std::int64_t{3} << 30;  // For all scenes together.

}  // namespace

Figures figures_of(const Summary& summary) {
  return {.shadow_ms = summary.cost_ms(),
          .lookups = summary.lookups,
          .rmse = summary.quality.rmse,
          .rmse_lit = summary.quality.rmse_lit,
          .flicker = summary.quality.flicker,
          .memory_mb = summary.memory_mb,
          .rmse_worst = summary.rmse_worst};
}

Figures over_scenes(const std::vector<SceneFigures>& scenes) {
  Figures all;
  for (const auto figure : {&Figures::shadow_ms, &Figures::lookups, &Figures::rmse, &Figures::rmse_lit,
                            &Figures::flicker, &Figures::rmse_worst}) {
    const double least = figure == &Figures::rmse && scenes.size() > 1 ? kLeastError : 0;
    GeometricMean mean;
    for (const auto& [scene, weight] : scenes) {
      if (const std::optional<double>& value = scene.*figure) mean.add(std::max(*value, least), weight);
    }
    all.*figure = mean.value();
  }
  for (const SceneFigures& scene : scenes) all.memory_mb = std::max(all.memory_mb, scene.figures.memory_mb);
  return all;
}

Course::Stop::Stop(Course& course, Scene loaded, const fs::path& scratch_dir,
                   const std::function<void()>& on_traced_frame)
    : scene(std::move(loaded)),
      gpu_scene(scene),
      truth(course.device_, gpu_scene, course.config_, course.config_.size, scratch_dir, on_traced_frame),
      gbuffers(kKeptGBufferBytes / std::ssize(course.config_.scenes)) {
  if (!truth.has_shadow()) {
    throw InputError(
        "{}: frame {} shows no shadow, so there is nothing to tune on. --search-from picks other frames",
        scene.file.string(), course.config_.start + course.config_.frames - 1);
  }
}

Config::Reference Course::reference_of(const Config& config, int drawn_frames) {
  Config::Reference reference = config.reference.value_or(Config::Reference());
  while (reference.first <= config.frames - drawn_frames) reference.first += reference.every;
  reference.scores_images = false;
  return reference;
}

Course::Course(Device& device, gl::Clock clock, Config config, int drawn_frames, const fs::path& scratch_dir,
               const std::function<void()>& on_traced_frame)
    : device_(device), clock_(clock), config_(std::move(config)), drawn_frames_(drawn_frames) {
  config_.warmup = kLeastWarmup;
  config_.reference = reference_of(config_, drawn_frames);
  SceneLoader loader(config_);
  for (const Config::SceneEntry& scene : config_.scenes)
    stops_.emplace_back(*this, loader.load(scene), scratch_dir, on_traced_frame);
}

Figures Course::measure(Stop& stop, const TechniqueSpec& spec, const Goal& goal) {
  const bool is_timed = !goal.cost_is_lookups || goal.most_ms;
  Config config = config_;
  config.counts_lookups = goal.cost_is_lookups;
  if (const int left_out = config.frames - drawn_frames_; !spec.temporal()) {
    config.start += left_out;
    config.frames -= left_out;
    if (config.reference) config.reference->first -= left_out;
  }
  Renderer renderer(device_, stop.gpu_scene, spec, config.size, is_timed ? clock_ : gl::Clock::kNone);
  renderer.share_gbuffers(stop.gbuffers);
  renderer.keep_advice();
  const gl::MemoryLimit limit(std::llround(goal.most_mb * (1 << 20)) - renderer.technique_bytes());

  // Reading back between frames does not disturb the fenced clock, so one pass can both time and score.
  const bool times_replay = is_timed && clock_ == gl::Clock::kFencedWall && !config.counts_lookups;
  // The lead-in compiles and allocates as well as a warm-up does.
  if (times_replay && config.lead_frames() < kLeastWarmup) warm_up(renderer, stop.scene, config, [] {});
  const std::vector<FrameRecord> replayed =
      replay_run(renderer, stop.scene, config, stop.truth, {[] {}}).frames;
  const bool had_setup =
      std::ranges::any_of(replayed, [](const FrameRecord& frame) { return frame.stats.had_setup; });
  Run run{replayed};
  if (is_timed && (!times_replay || had_setup)) {
    run = time_run(renderer, stop.scene, config, [] {});
    add_replay(run, replayed);
  }
  run.memory_mb = static_cast<double>(renderer.technique_bytes()) / (1 << 20);
  Tally tally(config.sets_first_frame_apart());
  tally.add(0, run);
  Figures figures = figures_of(tally.summarise(Tally()));
  if (!is_timed) figures.shadow_ms.reset();
  return figures;
}

Trial Course::run(const TechniqueSpec& spec, const Goal& goal) {
  // Scenes differ in cost, so only a mean this far over the limit is given up on before the last of them.
  constexpr double kHopeless = 2.5;
  Trial trial{spec.text()};
  std::vector<SceneFigures> scenes;
  try {
    for (std::size_t i = 0; i < stops_.size(); ++i) {
      Stop& stop = stops_[i];
      if (!spec.supports(stop.scene)) continue;
      if (goal.most_ms && trial.figures.shadow_ms > kHopeless * *goal.most_ms) {
        trial.figures = {.shadow_ms = trial.figures.shadow_ms};
        break;
      }
      scenes.push_back({measure(stop, spec, goal), config_.scenes[i].weight});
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
