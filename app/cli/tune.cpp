// shadowlab tune
#include <fmt/format.h>

#include "base/text.h"
#include "cli/commands.h"
#include "jobs/jobs.h"

namespace shadowlab::cli {
namespace {

struct TuneOptions {
  std::string input;
  std::string size;
  std::string cost = "time";
  Job job;
  SearchOptions search;
  AssetOption assets;
  MeasuringOptions measuring;
};

void print_fronts(const std::vector<FrontPoint>& points) {
  const auto digits = [](std::optional<double> value) { return value ? fmt::format("{:.4g}", *value) : "-"; };
  std::vector<std::vector<std::string>> lines{{"spec", "shadow ms", "rmse", "flicker", "MB", "lookups"}};
  for (const FrontPoint& point : points) {
    const Figures& own = point.figures;
    lines.push_back({point.spec, digits(own.shadow_ms), digits(own.rmse), digits(own.flicker),
                     digits(own.memory_mb), digits(own.lookups)});
  }
  fmt::print("{}", aligned_table(lines, 1));
}

void run_tuning(const TuneOptions& options) {
  Job job = options.job;
  job.asset_dirs = options.assets.folders();
  if (!options.size.empty()) job.size = parse_size(options.size);
  SearchOptions search = options.search;
  search.goal.cost_is_lookups = options.cost == "lookups";
  const Tuning tuning = tuning_of(options.input, job, search);
  const Config& config = tuning.config;
  options.measuring.resumably([&](const RunOptions& run) {
    const std::vector<FrontPoint> points = tune(tuning, run);
    require_front(points, run.out);
    print_fronts(points);
    const Json machine =
        JsonNode::load(run.out / (config.repeats > 0 ? "front/manifest.json" : "tuning.json")).raw();
    const Json gl = machine.value("machine", machine).at("gl");
    fmt::print("\n{}, on {}{}\nResults are in {}\n",
               config.repeats > 0 ? "Measured again, interleaved"
                                  : "The trials' own figures, which flatter the winners",
               gl.at("renderer").get<std::string>(),
               gl.at("software") ? " (software: these are not GPU times)" : "", run.out.string());
  });
}

}  // namespace

void add_tune(CLI::App& app) {
  const auto options = std::make_shared<TuneOptions>();
  Goal& goal = options->search.goal;
  CLI::App& command =
      *app.add_subcommand("tune", "Find each technique's best trade-offs of error against time");
  command
      .add_option("INPUT", options->input,
                  std::string(kInputHelp) + "; or \"suite\" for a suite's training shots")
      ->required();
  command
      .add_option("-t,--technique", options->job.techniques,
                  std::string(kSpecHelp) + ". The values given are held fixed")
      ->type_name("SPEC")
      ->allow_extra_args(false)
      ->required();
  options->measuring.add_to(command);
  add_suite_options(command, options->search.suite, "the first that the techniques enter");
  command
      .add_option("--trials", options->search.trials,
                  "Settings to try, for each technique. Default: 40, or 10 beside --trials-per-parameter")
      ->check(CLI::Range(1, SearchOptions::kMostTrials));
  command
      .add_option("--trials-per-parameter", options->search.trials_per_parameter,
                  "More trials for each parameter that is searched. Default: 2 on a suite with no --trials")
      ->check(CLI::Range(0, SearchOptions::kMostTrials));
  command.add_option("--size", options->size, "Of the images. Default: the suite's, or 960x540")
      ->type_name("WxH");
  add_start_options(command, options->job.start, options->job.lead_in, "the suite's, or 0");
  command.add_option("--cost", options->cost, "What error is traded against")
      ->check(CLI::IsMember({"time", "lookups"}))
      ->capture_default_str();
  command.add_option("--max-ms", goal.most_ms, "The most mean shadow_ms, and shadow_cpu_ms")
      ->check(CLI::PositiveNumber);
  command.add_option("--max-mb", goal.most_mb, "The most memory_mb")
      ->check(CLI::Range(1e-3, SearchOptions::kMostMb))
      ->capture_default_str();
  command.add_option("--max-flicker", goal.most_flicker, "The most flicker")->check(CLI::Range(0.0, 1.0));
  command.add_option("--seed", options->search.seed, "Of the search")->capture_default_str();
  command
      .add_option("--frames", options->job.frames,
                  "Of each trial, and of the second measurement. Default: the suite's, or 30")
      ->check(CLI::Range(2, limits::kFrames));
  command
      .add_option("--search-from", options->search.search_from,
                  "The trials' first frame. Default: --start on a suite, or else the first after --frames")
      ->check(CLI::Range(0, limits::kFrames));
  command
      .add_option("--trial-frames", options->search.trial_frames,
                  "In a trial with no history, draw only the last so many")
      ->check(CLI::Range(2, limits::kFrames));
  command.add_option("--repeats", options->job.repeats, "Of the second measurement; 0 for none. Default: 3")
      ->check(CLI::Range(0, limits::kRepeats));
  add_samples_option(command, options->job.samples);
  options->assets.add_to(command);
  command.callback([options] { run_tuning(*options); });
}

}  // namespace shadowlab::cli
