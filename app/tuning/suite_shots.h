// The part of a suite that a run takes, as the scenes of a config.
#pragma once

#include <map>

#include "tuning/suite.h"

namespace shadowlab {

struct ShotChoice {
  std::vector<const League*> leagues;
  Split split = Split::kTest;
  std::vector<std::string> shots;  // If there are any, only those with these names or of these kinds.
  bool is_quick = false;           // Only the scenes that the suite marks, of either split.
};

struct ChosenShots {
  struct Entry {
    Config::SceneEntry scene;
    const League* league;
    std::string scene_name;
    std::string model;
    std::string shot_name;
    std::string conversion;
  };

  std::vector<Entry> entries;
  std::map<std::string, std::string> skipped;  // The split's scenes and shots that are left out, and why.
};

// It warns of a scene whose model is absent. Throws InputError, also if nothing is left.
ChosenShots choose_shots(const Suite& suite, const ShotChoice& choice,
                         const std::vector<fs::path>& asset_dirs);

// Up to five frames spread over the run, the last among them, and the first only if it is alone.
Config::Reference spread_reference(int frames, int samples);

}  // namespace shadowlab
