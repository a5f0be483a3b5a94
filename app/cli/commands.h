// The subcommands, and the options that several of them share.
#pragma once

#include <CLI/CLI.hpp>
#include <string>
#include <vector>

#include "experiment/run.h"
#include "experiment/runner.h"
#include "gl/context.h"
#include "jobs/arguments.h"
#include "jobs/jobs.h"

namespace shadowlab::cli {

// Each adds its subcommand, which runs when the command line has been parsed.
void add_render(CLI::App& app);
void add_compare(CLI::App& app);
void add_run(CLI::App& app);
void add_tune(CLI::App& app);
void add_bench(CLI::App& app);
void add_fetch(CLI::App& app);
void add_merge(CLI::App& app);
void add_report(CLI::App& app);
void add_figure(CLI::App& app);
void add_diff(CLI::App& app);
void add_export(CLI::App& app);
void add_view(CLI::App& app);
void add_check(CLI::App& app);
void add_doctor(CLI::App& app);
void add_list(CLI::App& app);

// For the shell: what the last of the words after "shadowlab" may become, a line each. Files are left out.
void print_completions(const CLI::App& app, const std::vector<std::string>& words);

constexpr const char* kInputHelp = "A scene file, a built-in scene's name, or a model file";
constexpr const char* kSpecHelp =
    "NAME or NAME:key=value,key=value; SHADOW+LOD joins two; see \"shadowlab list\"";

// --assets, followed by those of the usual folders that may hold anything.
class AssetOption {
 public:
  void add_to(CLI::App& command);
  std::vector<fs::path> folders() const;

 private:
  std::vector<std::string> given_;
};

void add_device_option(CLI::App& command, std::optional<int>& device);

class ClockOption {
 public:
  void add_to(CLI::App& command, const std::string& help);
  // None for "auto".
  std::optional<gl::Clock> chosen() const { return parse_clock(name_); }

 private:
  std::string name_ = "auto";
};

void add_samples_option(CLI::App& command, int& samples);
// --start and --lead-in.
void add_start_options(CLI::App& command, std::optional<int>& start, std::optional<int>& lead_in,
                       const std::string& defaults);

// --suite, --league and --shot.
void add_suite_options(CLI::App& command, SuiteOptions& options, const std::string& default_league);

// Prints the summary table, or for a result of the suite writes and prints the leaderboard; then where they
// are.
void print_outcome(const Outcome& outcome, const std::string& folder);

// The options of a command that measures into a folder, and can be resumed.
class MeasuringOptions {
 public:
  void add_to(CLI::App& command);
  // Calls `work`; if that is interrupted or cannot write, the user is told how to go on.
  void resumably(const std::function<void(RunOptions)>& work) const;

 private:
  std::string out_;
  bool force_ = false;
  bool resume_ = false;
  std::optional<int> device_;
  ClockOption clock_;
};

// The options of run, compare and bench; and running an experiment with them.
class ExperimentOptions {
 public:
  void add_to(CLI::App& command);
  // Throws Error, after printing the outcome, if any run failed. `suite` is as in RunOptions.
  void run(const Config& config, const Json& suite = {}) const;

 private:
  MeasuringOptions measuring_;
  bool dry_run_ = false;
  std::string shard_ = "1/1";
};

// Throws InputError.
ivec2 parse_size(const std::string& text);

}  // namespace shadowlab::cli
