// Runs an experiment from start to finish.
#pragma once

#include <optional>
#include <vector>

#include "experiment/result_folder.h"

namespace shadowlab {

struct RunOptions {
  fs::path out;
  bool force = false;              // Replace a result that is already there.
  std::optional<gl::Clock> clock;  // None: whichever proves trustworthy.
};

struct Outcome {
  Machine machine;
  std::vector<Summary> summaries;
};

// Checks all input first, then makes its own GL context.
Outcome run_experiment(const Config& config, const RunOptions& options);

}  // namespace shadowlab
