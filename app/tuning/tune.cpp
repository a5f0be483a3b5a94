#include "tuning/tune.h"

#include <fmt/format.h>

#include "base/error.h"
#include "base/progress.h"
#include "gl/context.h"
#include "results/csv.h"
#include "results/folder_lock.h"
#include "technique/presets.h"
#include "tuning/course.h"
#include "tuning/front.h"
#include "tuning/search.h"
#include "tuning/trial_log.h"
#include "tuning/tuned_front.h"
#include "tuning/tuning_folder.h"

namespace shadowlab {
namespace {

using Points = std::vector<FrontPoint>;

// Those of the technique's presets that the search could have come to itself.
std::vector<Setting> preset_settings(const SearchSpace& space, const TechniqueInfo& technique) {
  std::vector<Setting> settings;
  for (const TechniqueSpec& preset : presets_of(technique)) {
    if (space.has(preset)) settings.push_back(space.setting_of(preset));
  }
  return settings;
}

void run_trials(const Tuning& tuning, Device& device, gl::Clock clock, const fs::path& folder) {
  TrialLog log(folder / "trials.csv");
  Config config = tuning.config;
  config.start = tuning.search_from;
  Progress progress;
  Config scored = config;
  scored.reference = Course::reference_of(config, tuning.drawn_frames);
  progress.expect("tracing", std::ssize(frames_to_trace(scored)) * std::ssize(config.scenes));
  for (const Config::Row& row : config.rows)
    progress.expect(row.label,
                    std::max<std::int64_t>(tuning.trials_of(row.spec) - std::ssize(log.of(row.label)), 0),
                    static_cast<double>(config.scenes.size()));

  std::optional<Course> course;  // Not made if no trial is left.
  for (const auto& [label, fixed] : config.rows) {
    const SearchSpace space(fixed);
    // A league's front should lose to no preset.
    std::vector<Setting> first{space.defaults()};
    if (!tuning.league.empty())
      std::ranges::copy(preset_settings(space, fixed.info()), std::back_inserter(first));
    while (std::ssize(log.of(label)) < tuning.trials_of(fixed)) {
      std::vector<Tried> history;
      for (const Trial& trial : log.of(label))
        history.push_back({space.setting_of(TechniqueSpec::parse(trial.spec)), trial});
      const std::optional<Setting> next =
          next_setting(space.axes(), first, history, tuning.goal, tuning.seed);
      if (!next) break;
      if (!course)
        course.emplace(device, clock, config, tuning.drawn_frames, folder, [&] { progress.step("tracing"); });
      const Trial trial = course->run(space.spec_of(*next), tuning.goal);
      if (trial.status == Trial::Status::kFailed)
        warn(fmt::format("{} failed: {}", trial.spec, trial.message));
      log.add(label, trial);
      progress.step(label);
    }
  }
}

std::vector<Tradeoff> tradeoffs_of(const Points& points, const Goal& goal) {
  std::vector<Tradeoff> tradeoffs;
  for (const FrontPoint& point : points)
    tradeoffs.push_back({goal.cost_of(point.figures).value_or(0), point.figures.rmse.value_or(0)});
  return tradeoffs;
}

Points front_of(const Points& points, const Goal& goal, double margin = 1) {
  Points front;
  for (const std::size_t index : pareto_front(tradeoffs_of(points, goal), margin))
    front.push_back(points[index]);
  return front;
}

// The trials' front, and the runners-up that noise may have kept off it. Where they are too many, those most
// like their neighbours go.
Points shortlist(const Points& points, const Goal& goal) {
  constexpr double kNoiseMargin = 1.12;
  constexpr std::size_t kMostPoints = 14;
  Points list = front_of(points, goal, goal.cost_is_lookups ? 1 : kNoiseMargin);
  while (list.size() > kMostPoints) {
    const std::vector<Tradeoff> all = tradeoffs_of(list, goal);
    const std::vector<std::size_t> front = pareto_front(all);
    const Tradeoff worst{kInfinity, std::ranges::max(all, {}, &Tradeoff::error).error};
    std::pair<double, std::size_t> least(kInfinity, 1);
    for (std::size_t i = 0; i < all.size(); ++i) {
      if (i == front.front() || i == front.back()) continue;
      std::vector<Tradeoff> others = all;
      others.erase(others.begin() + static_cast<std::ptrdiff_t>(i));
      const Tradeoff lucky{all[i].cost / kNoiseMargin, all[i].error};
      least = std::min(least, {area_gained(pick(others, pareto_front(others)), lucky, worst), i});
    }
    list.erase(list.begin() + static_cast<std::ptrdiff_t>(least.second));
  }
  return list;
}

// Gives the points the figures of one interleaved experiment, and drops those that fail or break a limit
// there.
void measure_again(std::vector<Points>& lists, const Tuning& tuning, RunOptions options) {
  Config config = tuning.config;
  config.rows.clear();
  std::vector<std::string> labels;
  for (const Points& list : lists) {
    for (const FrontPoint& point : list) {
      if (std::ranges::find(labels, point.spec) != labels.end()) continue;
      labels.push_back(point.spec);
      config.rows.push_back({point.spec, TechniqueSpec::parse(point.spec)});
    }
  }
  if (labels.empty()) return;
  options.out /= "front";
  // More trials or repeats make it another experiment.
  const std::optional<Plan> stored =
      is_file(options.out / "manifest.json") ? std::optional(Manifest::load(options.out).plan) : std::nullopt;
  options.resume = stored && stored->repeats == config.repeats &&
                   std::ranges::equal(stored->rows, labels, {}, &Plan::Entry::name);
  options.force = !options.resume;
  const Outcome outcome = run_experiment(config, options);

  for (Points& list : lists) {
    for (FrontPoint& point : list) {
      std::vector<SceneFigures> scenes;
      for (const Summary& s : outcome.summaries) {
        if (s.label != point.spec) continue;
        scenes.push_back(
            {figures_of(s), std::ranges::find(config.scenes, s.scene, &Config::SceneEntry::name)->weight});
      }
      const auto row = static_cast<std::size_t>(std::ranges::find(labels, point.spec) - labels.begin());
      const auto skipped = std::ranges::count(outcome.manifest.plan.skipped, row,
                                              [](const auto& pair) { return pair.second; });
      point.figures = scenes.size() + skipped == config.scenes.size() ? over_scenes(scenes) : Figures();
    }
    std::erase_if(list, [&](const FrontPoint& point) {
      return !point.figures.rmse || !tuning.goal.broken_by(point.figures).empty();
    });
  }
}

void write_presets(const Points& front, const Goal& goal, const fs::path& folder) {
  const TechniqueSpec first = TechniqueSpec::parse(front.front().spec);
  if (!first.lod_name().empty()) return;
  const std::array<std::size_t, 4> chosen = spread_presets(tradeoffs_of(front, goal));
  std::string text = "{\n  \"version\": 1";
  for (std::size_t i = 0; i < chosen.size(); ++i) {
    Json values = Json::object();
    for (const auto& [name, value] : TechniqueSpec::parse(front[chosen[i]].spec).values()) {
      if (name != "preset") values[name] = to_json(value);
    }
    text += fmt::format(",\n  \"{}\": {}", kPresetNames[i], values.dump());
  }
  write_file(folder / presets_file(first.shadow_name()), text + "\n}\n");
}

// All that decides how good a front the search can find, but for the limit on time, which follows the
// machine.
std::string conditions_of(const Tuning& tuning) {
  const Config& config = tuning.config;
  const std::string per_parameter =
      tuning.trials_per_parameter > 0 ? fmt::format(" and {} for each parameter", tuning.trials_per_parameter)
                                      : "";
  return fmt::format("{} trials{}, by {}, on {} shots of {} at {}x{}, with {} frames after {} of lead-in",
                     tuning.trials, per_parameter, tuning.goal.cost_is_lookups ? "lookups" : "time",
                     config.scenes.size(), tuning.suite, config.size.x, config.size.y, config.frames,
                     config.lead_frames());
}

void write_league_front(const Points& points, const Tuning& tuning, int trials, const fs::path& folder) {
  TunedFront front{.trials = trials, .tuning = conditions_of(tuning)};
  for (const std::size_t index : distinct_points(tradeoffs_of(points, tuning.goal)))
    front.settings.push_back(TechniqueSpec::parse(points[index].spec));
  const TechniqueSpec& first = front.settings.front();
  if (first.lod_name().empty()) save_front(front, folder / front_file(first.shadow_name(), tuning.league));
}

void write_frontier(const Points& points, const fs::path& file) {
  std::string lines =
      "label,technique,spec,shadow_ms,rmse,rmse_lit,rmse_worst,flicker,memory_mb,lookups,search_cost,search_"
      "rmse\n";
  for (const auto& [label, spec, figures, search_cost, search_rmse] : points) {
    CsvLine line;
    line.text(label).text(TechniqueSpec::parse(spec).info().name).text(spec).number(figures.shadow_ms);
    line.number(figures.rmse).number(figures.rmse_lit).number(figures.rmse_worst).number(figures.flicker);
    lines +=
        line.number(figures.memory_mb).number(figures.lookups).number(search_cost).number(search_rmse).str();
  }
  write_file(file, lines);
}

}  // namespace

int Tuning::trials_of(const TechniqueSpec& fixed) const {
  return trials + trials_per_parameter * static_cast<int>(SearchSpace(fixed).axes().size());
}

int Tuning::most_trials() const {
  int most = 0;
  for (const Config::Row& row : config.rows) most = std::max(most, trials_of(row.spec));
  return most;
}

std::vector<FrontPoint> tune(const Tuning& tuning, const RunOptions& options) {
  require_room_for_tuning(options);
  const Inputs inputs = with_program_files(check_inputs(tuning.config));
  const FolderLock lock(options.out);
  require_room_for_tuning(options);  // Another process may have finished there meanwhile.
  {
    const gl::HeadlessContext context(options.device);
    Device device;
    const gl::Clock clock = choose_clock(device, options.clock);
    claim_tuning_folder(tuning, inputs, describe_machine(device, clock), options);
    run_trials(tuning, device, clock, options.out);
    mark_searched(options.out, tuning.most_trials());
  }

  const Goal& goal = tuning.goal;
  TrialLog log(options.out / "trials.csv");
  std::vector<Points> lists;
  for (const Config::Row& row : tuning.config.rows) {
    Points points;
    for (const auto& [spec, figures, status, message] : log.of(row.label)) {
      if (status == Trial::Status::kOk)
        points.push_back({row.label, spec, figures, goal.cost_of(figures), figures.rmse});
    }
    lists.push_back(tuning.config.repeats > 0 ? shortlist(points, goal) : points);
  }
  if (tuning.config.repeats > 0) measure_again(lists, tuning, options);

  Points all;
  for (std::size_t i = 0; i < lists.size(); ++i) {
    const Points front = front_of(lists[i], goal);
    if (front.empty()) {
      warn(fmt::format("{} has no front: each trial failed or broke a limit; see trials.csv",
                       tuning.config.rows[i].label));
      continue;
    }
    write_presets(front, goal, options.out / "presets");
    const auto trials = static_cast<int>(log.of(front.front().label).size());
    if (!tuning.league.empty()) write_league_front(front, tuning, trials, options.out / "presets");
    all.insert(all.end(), front.begin(), front.end());
  }
  write_frontier(all, options.out / "frontier.csv");
  return all;
}

}  // namespace shadowlab
