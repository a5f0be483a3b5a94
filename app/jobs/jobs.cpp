#include "jobs/jobs.h"

#include "base/error.h"
#include "base/text.h"
#include "experiment/run.h"
#include "import/scene_reader.h"
#include "jobs/arguments.h"
#include "tuning/bench.h"
#include "tuning/suite.h"

namespace shadowlab {
namespace {

// With the job's values in place of the defaults.
Config with_choices(Config config, const Job& job, int least_frames = 1, int least_repeats = 1) {
  truth_spec(job.samples);  // It refuses a bad count before any work is done.
  config.asset_dirs = job.asset_dirs;
  config.size = require_image_size(job.size.value_or(config.size));
  config.frames = require_within("frames", job.frames.value_or(config.frames), least_frames, limits::kFrames);
  config.repeats =
      require_within("repeats", job.repeats.value_or(config.repeats), least_repeats, limits::kRepeats);
  config.warmup = kLeastWarmup;
  return config;
}

void add_scene(Config& config, const std::string& input) {
  const fs::path file = find_scene(input, config.asset_dirs);
  config.scenes.push_back({file.stem().string(), file});
}

void require_sound(const Goal& goal) {
  if (!(goal.most_ms.value_or(1) > 0)) throw InputError("max_ms must be above 0");
  if (!(goal.most_flicker.value_or(0) >= 0)) throw InputError("max_flicker must be 0 or more");
  if (!(goal.most_mb > 0 && goal.most_mb <= SearchOptions::kMostMb))
    throw InputError("max_mb must be above 0, and at most {}", SearchOptions::kMostMb);
}

}  // namespace

Config comparison(const std::string& scene, const Job& job) {
  // Enough for a temporal technique to settle. It is the same for any rows, so that adding one changes no
  // other's score.
  constexpr int kFrames = 60;
  Config config = with_choices({.rows = parse_rows(job.techniques), .frames = kFrames}, job);
  config.level_rows();
  config.reference = {.samples = job.samples, .every = 1, .first = config.frames - 1};
  add_scene(config, scene);
  return config;
}

Benchmark benchmark(const Job& job, bool quick) {
  Config config = with_choices(quick ? Config{.size = {320, 180}, .frames = 5, .repeats = 1} : Config(), job);
  config.reference = spread_reference(config.frames, job.samples);
  config.shadows_only = true;
  config.counts_lookups = !quick;  // Counting compiles every shader a second time.
  add_preset_rows(config, job.techniques);
  const Json suite = add_suite_scenes(config, quick);
  return {std::move(config), suite};
}

Tuning tuning_of(const std::string& scene, const Job& job, const SearchOptions& search) {
  constexpr int kFramesOfTrial = 30;
  require_sound(search.goal);
  Config config = with_choices({.rows = parse_rows(job.techniques), .frames = kFramesOfTrial}, job, 2, 0);
  config.reference = spread_reference(config.frames, job.samples);
  config.shadows_only = true;
  for (const auto& [label, spec] : config.rows) {
    if (spec.shadow_name().empty())
      throw InputError("-t {}: it makes no shadows, so it has no error to tune", label);
  }
  config.level_rows();
  if (lower(scene) == "suite" && !is_file(scene)) {
    add_suite_scenes(config);
  } else {
    add_scene(config, scene);
  }
  const int frames = config.frames;
  return {
      .config = std::move(config),
      .goal = search.goal,
      .trials = require_within("trials", search.trials, 1, SearchOptions::kMostTrials),
      .seed = search.seed,
      .search_from = require_within("search_from", search.search_from.value_or(frames), 0, limits::kFrames),
      .drawn_frames = std::min(
          require_within("trial_frames", search.trial_frames.value_or(frames), 2, limits::kFrames), frames)};
}

void require_no_failure(const Outcome& outcome, const fs::path& out) {
  if (outcome.failed_runs == 0) return;
  throw Error("{} runs failed; see {}. --resume tries them again", outcome.failed_runs,
              (out / "failures.csv").string());
}

void require_front(const std::vector<FrontPoint>& points, const fs::path& out) {
  if (points.empty())
    throw Error("no trial succeeded within the limits; see {}", (out / "trials.csv").string());
}

}  // namespace shadowlab
