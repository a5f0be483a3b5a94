// shadowlab compare
#include "cli/commands.h"
#include "jobs/jobs.h"

namespace shadowlab::cli {
namespace {

struct CompareOptions {
  std::string input;
  std::string size = "960x540";
  Job job;
  AssetOption assets;
  ExperimentOptions experiment;
};

void compare(const CompareOptions& options) {
  Job job = options.job;
  job.asset_dirs = options.assets.folders();
  job.size = parse_size(options.size);
  options.experiment.run(comparison(options.input, job));
}

}  // namespace

void add_compare(CLI::App& app) {
  const auto options = std::make_shared<CompareOptions>();
  CLI::App& command =
      *app.add_subcommand("compare", "Time and score techniques on one scene, and draw a sheet");
  command.add_option("INPUT", options->input, kInputHelp)->required();
  command
      .add_option("-t,--technique", options->job.techniques,
                  std::string(kSpecHelp) + ". The first is the baseline")
      ->type_name("SPEC")
      ->allow_extra_args(false)
      ->required();
  options->experiment.add_to(command);
  command.add_option("--size", options->size, "Of the images")->type_name("WxH")->capture_default_str();
  add_start_options(command, options->job.start, options->job.lead_in, "0");
  command.add_option("--frames", options->job.frames, "Frames to time; the last is scored. Default: 60")
      ->check(CLI::Range(1, limits::kFrames));
  command.add_option("--repeats", options->job.repeats, "Runs of each technique. Default: 3")
      ->check(CLI::Range(1, limits::kRepeats));
  add_samples_option(command, options->job.samples);
  options->assets.add_to(command);
  command.callback([options] { compare(*options); });
}

}  // namespace shadowlab::cli
