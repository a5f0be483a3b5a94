// compare, bench and tune as their users state them, and the experiments that they come to. All throw
// InputError.
#pragma once

#include "tuning/bench.h"
#include "tuning/tune.h"

namespace shadowlab {

struct Job {
  std::vector<std::string> techniques;
  std::vector<fs::path> asset_dirs;
  // Each job has its own defaults for these.
  std::optional<ivec2> size;
  std::optional<int> start;
  std::optional<int> lead_in;
  std::optional<int> frames;
  std::optional<int> repeats;
  int samples = 256;  // Of the reference.
};

// `scene` is a command's INPUT.
Config comparison(const std::string& scene, const Job& job);

struct SuiteOptions {
  std::string suite;  // As load_suite() takes it.
  std::vector<std::string>
      leagues;                     // With none, bench runs all, and tune the first that its techniques enter.
  std::vector<std::string> shots;  // As in ShotChoice.
};

struct BenchOptions {
  SuiteOptions suite;
  std::string split = "test";
  bool quick = false;
  std::vector<fs::path> fronts;  // Folders that tune has written.
};
Benchmark benchmark(const Job& job, const BenchOptions& options);

struct SearchOptions {
  static constexpr int kMostTrials = 2000;
  static constexpr double kMostMb = 1 << 20;

  Goal goal;
  std::optional<int> trials;
  std::optional<int> trials_per_parameter;
  std::uint32_t seed = 0;
  std::optional<int> search_from;
  std::optional<int> trial_frames;
  SuiteOptions suite;
};
// `scene` may also be "suite".
Tuning tuning_of(const std::string& scene, const Job& job, const SearchOptions& search);

// These throw Error, which names the table in `out` that has the causes.
void require_no_failure(const Outcome& outcome, const fs::path& out);
void require_front(const std::vector<FrontPoint>& points, const fs::path& out);

}  // namespace shadowlab
