// shadowlab bench
#include "cli/commands.h"
#include "jobs/jobs.h"

namespace shadowlab::cli {
namespace {

struct BenchArguments {
  BenchOptions bench;
  std::string size;
  Job job;
  AssetOption assets;
  ExperimentOptions experiment;
};

void bench(const BenchArguments& options) {
  Job job = options.job;
  job.asset_dirs = options.assets.folders();
  if (!options.size.empty()) job.size = parse_size(options.size);
  const Benchmark wanted = benchmark(job, options.bench);
  options.experiment.run(wanted.config, wanted.suite);
}

}  // namespace

void add_bench(CLI::App& app) {
  const auto options = std::make_shared<BenchArguments>();
  CLI::App& command = *app.add_subcommand(
      "bench", "Run every technique's tuned front over a suite, and rank them in leagues");
  options->experiment.add_to(command);
  command.add_flag("--quick", options->bench.quick, "A few scenes that need no model, small and short");
  add_suite_options(command, options->bench.suite, "all");
  command.add_option("--split", options->bench.split, "The part of the suite to rank on")
      ->check(CLI::IsMember({"test", "train", "all"}))
      ->capture_default_str();
  command
      .add_option("--fronts", options->bench.fronts, "A folder of \"tune suite\", whose fronts replace ours")
      ->type_name("DIR")
      ->allow_extra_args(false);
  command
      .add_option("-t,--technique", options->job.techniques,
                  "Only these, and the technique of their league's yardstick")
      ->type_name("NAME")
      ->allow_extra_args(false);
  command.add_option("--size", options->size, "Default: the suite's, or 320x180 if quick")->type_name("WxH");
  add_start_options(command, options->job.start, options->job.lead_in, "the suite's");
  command.add_option("--frames", options->job.frames, "Default: the suite's, or 4 if quick")
      ->check(CLI::Range(1, limits::kFrames));
  command.add_option("--repeats", options->job.repeats, "Default: 3, the fewest that tell ranks apart")
      ->check(CLI::Range(1, limits::kRepeats));
  add_samples_option(command, options->job.samples);
  options->assets.add_to(command);
  command.callback([options] { bench(*options); });
}

}  // namespace shadowlab::cli
