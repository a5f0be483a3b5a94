// Which setting to try next. No GL.
//
// The first trials are the defaults, and a walk up all the axes of effort together, so that both ends of the
// front are seen. Each later one has the greatest expected gain in the front's hypervolume, by surrogates of
// cost and error (Emmerich, Giannakoglou and Naujoks, "Single- and Multiobjective Evolutionary Optimization
// Assisted by Gaussian Random Field Metamodels", 2006).
#pragma once

#include <cstdint>

#include "tuning/search_space.h"
#include "tuning/trial.h"

namespace shadowlab {

struct Tried {
  Setting setting;
  Trial trial;
};

// `first` are tried before any other, and begin with the defaults.
// It depends on its arguments alone. None if it finds no setting that has not been tried.
std::optional<Setting> next_setting(const std::vector<Axis>& axes, const std::vector<Setting>& first,
                                    const std::vector<Tried>& history, const Goal& goal, std::uint32_t seed);

}  // namespace shadowlab
