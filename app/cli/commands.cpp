#include "cli/commands.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <set>

#include "base/error.h"
#include "base/text.h"
#include "report/leaderboard_files.h"
#include "report/result_sheets.h"

namespace shadowlab::cli {
namespace {

constexpr std::string_view kResumeHint = "Finished runs are kept; --resume completes the rest\n";

void on_interrupt(int signal) {
  [[maybe_unused]] const ssize_t written =
      write(STDERR_FILENO, "\n", 1) + write(STDERR_FILENO, kResumeHint.data(), kResumeHint.size());
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

void AssetOption::add_to(CLI::App& command) {
  command.add_option("--assets", given_, "A folder in which to look models up; may be repeated")
      ->type_name("DIR")
      ->allow_extra_args(false);
}

std::vector<fs::path> AssetOption::folders() const {
  return asset_folders({given_.begin(), given_.end()});
}

void add_device_option(CLI::App& command, std::optional<int>& device) {
  command.add_option("--device", device, "The EGL device to draw on; see \"shadowlab list --devices\"")
      ->type_name("N")
      ->envname("SHADOWLAB_DEVICE");
}

void ClockOption::add_to(CLI::App& command, const std::string& help) {
  command.add_option("--clock", name_, help)
      ->check(CLI::IsMember({"auto", "gpu", "wall"}))
      ->capture_default_str();
}

void add_samples_option(CLI::App& command, int& samples) {
  const ParamInfo param = TechniqueSpec("reference").param("samples");
  command.add_option("--samples", samples, "The reference's rays per pixel")
      ->check(CLI::Range(static_cast<int>(param.low), static_cast<int>(param.high)))
      ->capture_default_str();
}

void add_start_options(CLI::App& command, std::optional<int>& start, std::optional<int>& lead_in,
                       const std::string& defaults) {
  command.add_option("--start", start, "The first frame's number. Default: " + defaults)
      ->check(CLI::Range(0, limits::kFrames - 1));
  command
      .add_option("--lead-in", lead_in,
                  "Frames drawn before it, only for their history. Default: " + defaults)
      ->check(CLI::Range(0, limits::kFrames));
}

void add_suite_options(CLI::App& command, SuiteOptions& options, const std::string& default_league) {
  command.add_option("--suite", options.suite, "A suite's file, or the number of one of ours. Default: 3")
      ->type_name("FILE");
  command
      .add_option("--league", options.leagues, join(league_names(), " or ") + ". Default: " + default_league)
      ->type_name("NAME")
      ->allow_extra_args(false);
  command
      .add_option("--shot", options.shots,
                  "Only the shots of this kind or name, or SCENE/NAME; may be repeated")
      ->type_name("NAME")
      ->allow_extra_args(false);
}

void MeasuringOptions::add_to(CLI::App& command) {
  command.add_option("--out", out_, "The folder for the results")->type_name("DIR");
  CLI::Option* force = command.add_flag("--force", force_, "Replace a result that the folder already holds");
  command.add_flag("--resume", resume_, "Make only the runs that the folder lacks")->excludes(force);
  add_device_option(command, device_);
  clock_.add_to(command, "GPU timestamps, the fenced wall clock, or whichever proves true");
}

void MeasuringOptions::resumably(const std::function<void(RunOptions)>& work) const {
  if (out_.empty()) throw InputError("--out is required: the folder for the results");
  std::signal(SIGINT, on_interrupt);
  try {
    work({.out = out_,
          .force = force_,
          .resume = resume_,
          .clock = clock_.chosen(),
          .device = device_,
          .illustrate = sheet_writer()});
  } catch (const WriteError& error) {
    throw Error("{}. {}", error.what(), kResumeHint.substr(0, kResumeHint.size() - 1));
  }
}

void ExperimentOptions::add_to(CLI::App& command) {
  measuring_.add_to(command);
  command.add_option("--shard", shard_, "Run part I, from 1, of N")->type_name("I/N");
  command.add_flag("--dry-run", dry_run_, "Check the input and list the runs, as CSV");
}

void print_outcome(const Outcome& outcome, const std::string& folder) {
  const Manifest& manifest = outcome.manifest;
  const Json& config = manifest.origin.at("config");
  const bool sweeps_size = config.contains("sweep") && config["sweep"].contains("size");
  const std::string size =
      sweeps_size ? "Swept sizes"
                  : fmt::format("{}x{}", config.at("size")[0].get<int>(), config.at("size")[1].get<int>());
  const std::string table = manifest.origin.contains("suite")
                                ? write_leaderboard(outcome, ResultFolder(folder))
                                : summary_table(outcome.summaries);
  std::set<std::string> machines;
  for (const Source& source : manifest.sources) {
    const bool is_software = source.machine.at("gl").at("software");
    const std::string clock = source.machine.at("clock");
    if (is_software && clock == gl::name_of(gl::Clock::kGpuQueries))
      warn("a software renderer's timestamps can be wrong by 100 times; use --clock auto");
    machines.insert(fmt::format("{}{}, clock: {}", source.renderer(),
                                is_software ? " (software: these are not GPU times)" : "", clock));
  }
  fmt::print("{}\n{}, {} frames x {} repeats on {}\nResults are in {}\n", table, size, manifest.plan.frames,
             manifest.plan.repeats, fmt::join(machines, "; and on "), folder);
}

void ExperimentOptions::run(const Config& config, const Json& suite) const {
  const Shard shard = parse_shard(shard_);
  if (dry_run_) return fmt::print("{}", list_runs(config, shard));
  measuring_.resumably([&](RunOptions options) {
    options.shard = shard;
    options.suite = suite;
    const Outcome outcome = run_experiment(config, options);
    print_outcome(outcome, options.out.string());
    require_no_failure(outcome, options.out);
  });
}

ivec2 parse_size(const std::string& text) {
  const std::vector<std::string> sides = split(lower(text), 'x');
  ivec2 size(0);
  for (int axis = 0; axis < 2; ++axis) {
    const double edge = sides.size() == 2 ? parse_number(trim(sides[axis])).value_or(0) : 0;
    if (edge < 1 || edge > limits::kImageEdge || edge != std::floor(edge)) {
      throw InputError("--size {}: expected WIDTHxHEIGHT, each from 1 to {}", text, limits::kImageEdge);
    }
    size[axis] = static_cast<int>(edge);
  }
  return size;
}

}  // namespace shadowlab::cli
