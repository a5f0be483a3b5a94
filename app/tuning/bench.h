// The leaderboard's experiment.
#pragma once

#include <nlohmann/json.hpp>

#include "tuning/suite_shots.h"

namespace shadowlab {

struct Benchmark {
  Config config;
  Json suite;  // As in RunOptions: what the ranking needs to know of its scenes and rows.
};

// Gives the config the chosen shots, and on each the tuned fronts of its league's techniques, beside the
// yardstick. With no names it takes them all; a league that none of them enters is left out. `front_folders`
// is as for find_front(). Throws InputError.
Benchmark plan_benchmark(Config config, const Suite& suite, ShotChoice choice,
                         const std::vector<std::string>& techniques,
                         const std::vector<fs::path>& front_folders);

}  // namespace shadowlab
