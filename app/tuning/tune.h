// Finds each technique's front of error against cost: a search, then a second measurement of what it found.
#pragma once

#include "experiment/runner.h"
#include "tuning/trial.h"

namespace shadowlab {

struct Tuning {
  Config config;  // Its rows are the techniques, with the values that are held fixed.
  Goal goal;
  // For each technique: these, and so many more for each parameter that is searched.
  int trials = 40;
  int trials_per_parameter = 0;
  std::uint32_t seed = 0;
  int search_from = 0;   // The first frame of the trials. The front is measured again from the config's.
  int drawn_frames = 0;  // See Course.
  // If the scenes are a suite's: its name, and that of the league that the fronts are for.
  std::string suite;
  std::string league;

  int trials_of(const TechniqueSpec& fixed) const;
  int most_trials() const;
};

struct FrontPoint {
  std::string label;  // Of the row that was tuned.
  std::string spec;
  Figures figures;
  std::optional<double> search_cost;  // What its trial measured.
  std::optional<double> search_rmse;
};

// Writes trials.csv, frontier.csv and presets/ into options.out, and the second measurement into front/
// there. With no repeats in the config, there is none, and the fronts have the trials' figures. Cheapest
// first.
std::vector<FrontPoint> tune(const Tuning& tuning, const RunOptions& options);

}  // namespace shadowlab
