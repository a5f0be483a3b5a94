#include "jobs/jobs.h"

#include "base/error.h"
#include "base/text.h"
#include "experiment/run.h"
#include "import/scene_reader.h"
#include "jobs/arguments.h"

namespace shadowlab {
namespace {

// With the job's values in place of the defaults.
Config with_choices(Config config, const Job& job, int least_frames = 1, int least_repeats = 1) {
  truth_spec(job.samples);  // It refuses a bad count before any work is done.
  config.asset_dirs = job.asset_dirs;
  config.size = require_image_size(job.size.value_or(config.size));
  config.start = require_within("start", job.start.value_or(config.start), 0, limits::kFrames - 1);
  config.lead_in = require_within("lead_in", job.lead_in.value_or(config.lead_in), 0, limits::kFrames);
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

Config defaults_of(const Suite& suite) {
  return {.size = suite.size, .start = suite.start, .lead_in = suite.lead_in, .frames = suite.frames};
}

// In the order of all_leagues().
std::vector<const League*> leagues_named(const std::vector<std::string>& names) {
  std::set<const League*> leagues;
  for (const std::string& name : names.empty() ? league_names() : names) leagues.insert(&find_league(name));
  return {leagues.begin(), leagues.end()};
}

const League& league_to_tune(const SuiteOptions& options, const std::vector<Config::Row>& rows) {
  if (options.leagues.size() > 1) throw InputError("a tuning is for one league");
  if (!options.leagues.empty()) return find_league(options.leagues.front());
  for (const League& league : all_leagues()) {
    const auto enters = [&](const Config::Row& row) {
      return std::ranges::count(TechniqueSpec(row.spec.shadow_name()).info().leagues, league.name) > 0;
    };
    if (std::ranges::all_of(rows, enters)) return league;
  }
  return all_leagues().front();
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

Benchmark benchmark(const Job& job, const BenchOptions& options) {
  const std::map<std::string, Split> splits{
      {"test", Split::kTest}, {"train", Split::kTrain}, {"all", Split::kBoth}};
  if (!splits.contains(options.split))
    throw InputError(R"(split is "{}", and must be "test", "train" or "all")", options.split);
  std::vector<fs::path> front_folders;
  for (const fs::path& folder : options.fronts) {
    if (!is_file(folder / "tuning.json"))
      throw InputError("{}: this is no folder of a tuning", folder.string());
    front_folders.push_back(folder / "presets");
  }
  const Suite suite = load_suite(options.suite.suite, job.asset_dirs);
  Config config = defaults_of(suite);
  if (options.quick) config = {.size = {320, 180}, .start = suite.start, .lead_in = 4, .frames = 4};
  config = with_choices(config, job);
  config.reference = spread_reference(config.frames, job.samples);
  config.shadows_only = true;
  config.counts_lookups = !options.quick;  // Counting compiles every shader a second time.
  return plan_benchmark(
      std::move(config), suite,
      {leagues_named(options.suite.leagues), splits.at(options.split), options.suite.shots, options.quick},
      job.techniques, front_folders);
}

Tuning tuning_of(const std::string& scene, const Job& job, const SearchOptions& search) {
  constexpr int kFramesOfTrial = 30;
  constexpr int kTrialsOfScene = 40;
  constexpr int kOpeningTrials = 10;  // Enough for the defaults, the presets and the walk of effort.
  constexpr int kTrialsPerParameter = 2;
  require_sound(search.goal);
  const SuiteOptions& part = search.suite;
  const bool is_suite = lower(scene) == "suite" && !is_file(scene);
  if (!is_suite && !(part.suite.empty() && part.leagues.empty() && part.shots.empty()))
    throw InputError(R"({}: a suite, a league and shots can be chosen only where the input is "suite")",
                     scene);
  const std::optional<Suite> suite =
      is_suite ? std::optional(load_suite(part.suite, job.asset_dirs)) : std::nullopt;
  Tuning tuning{
      .config = with_choices(suite ? defaults_of(*suite) : Config{.frames = kFramesOfTrial}, job, 2, 0),
      .goal = search.goal,
      .seed = search.seed};
  Config& config = tuning.config;
  config.rows = parse_rows(job.techniques);
  config.reference = spread_reference(config.frames, job.samples);
  config.shadows_only = true;
  for (const auto& [label, spec] : config.rows) {
    if (spec.shadow_name().empty())
      throw InputError("-t {}: it makes no shadows, so it has no error to tune", label);
  }
  config.level_rows();
  if (suite) {
    const League& league = league_to_tune(part, config.rows);
    for (const auto& entry :
         choose_shots(*suite, {{&league}, Split::kTrain, part.shots}, config.asset_dirs).entries)
      config.scenes.push_back(entry.scene);
    config.skips_unsupported = true;
    tuning.suite = suite->name;
    tuning.league = league.name;
  } else {
    add_scene(config, scene);
  }
  const int per_parameter =
      search.trials_per_parameter.value_or(suite && !search.trials ? kTrialsPerParameter : 0);
  tuning.trials_per_parameter =
      require_within("trials_per_parameter", per_parameter, 0, SearchOptions::kMostTrials);
  tuning.trials =
      require_within("trials", search.trials.value_or(per_parameter > 0 ? kOpeningTrials : kTrialsOfScene), 1,
                     SearchOptions::kMostTrials);
  // A suite has other scenes to be ranked on, and a shot may soon lead into a wall.
  tuning.search_from =
      require_within("search_from", search.search_from.value_or(config.start + (suite ? 0 : config.frames)),
                     0, 2 * limits::kFrames);
  tuning.drawn_frames = std::min(
      require_within("trial_frames", search.trial_frames.value_or(config.frames), 2, limits::kFrames),
      config.frames);
  return tuning;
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
