// The settings that a technique is ranked by in a league: NAME/front_LEAGUE.json, which `tune suite` writes.
#pragma once

#include "base/json.h"
#include "technique/registry.h"

namespace shadowlab {

struct TunedFront {
  std::vector<TechniqueSpec> settings;  // Cheapest first.
  int trials = 0;                       // That found them; 0 if the presets stand in.
  // The conditions of that search, in words. Techniques that were tuned alike have the same.
  std::string tuning;
};

// Below a folder of shaders, or a tuning's presets/.
fs::path front_file(const std::string& technique, const std::string& league);
void save_front(const TunedFront& front, const fs::path& file);

// From the first of `folders` that has one, or else from the folders of shaders. With none, it is the
// technique's presets. A setting that equals a preset is named by that. Throws InputError.
TunedFront find_front(const TechniqueInfo& technique, const std::string& league,
                      std::vector<fs::path> folders);

// Whether all their parameters come to the same values.
bool same_setting(const TechniqueSpec& a, const TechniqueSpec& b);

}  // namespace shadowlab
