// Ranks techniques by the error that they reach within a budget of cost, and finds which ranks can be told
// apart. All costs and errors are multiples of the yardstick's on the same shot.
#pragma once

#include <optional>
#include <vector>

#include "results/summary.h"
#include "tuning/front.h"

namespace shadowlab {

struct Contest {
  struct Shot {
    std::size_t unit = 0;  // Shots of one unit, such as a model, are resampled together.
    double weight = 1;
  };
  struct Result {
    std::vector<CostPair> costs;  // One for each repeat.
    double error = 0;
  };
  using Setting = std::vector<std::optional<Result>>;  // By shot.
  using Entrant = std::vector<Setting>;

  std::vector<Shot> shots;
  std::vector<Entrant> entrants;
  bool has_enough_repeats = true;  // If not, no two ranks are told apart.
};

// The weighted geometric means over the shots that it has; none if it has none.
std::optional<Tradeoff> mean_of(const Contest& contest, const Contest::Setting& setting);
// Those of its settings that have as many shots as any. Only they compete.
std::vector<std::size_t> whole_settings(const Contest::Entrant& entrant);

struct Place {
  std::size_t entrant = 0;
  int rank = 0;
  // The ranks that it may have: behind all that are told to be better, and before all told to be worse.
  int rank_low = 0;
  int rank_high = 0;
  std::size_t setting = 0;  // Its most accurate within the budget, or if none fits, its cheapest.
  Tradeoff figures;         // Of that.
  bool fits = false;
  // The 95% interval of its error. There is no end where, in that many resamples, none fits.
  std::optional<double> error_low;
  std::optional<double> error_high;
};

// Best first: by error, then those of which none fits by their least cost. One that lacks shots comes after
// those that have them, and one that has none is left out. The result depends on the arguments alone.
std::vector<Place> rank_within(const Contest& contest, double budget);

}  // namespace shadowlab
