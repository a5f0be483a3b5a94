// A league is a question that techniques are ranked on. Each technique declares those that it enters.
#pragma once

#include <string>
#include <vector>

namespace shadowlab {

struct League {
  std::string name;
  std::string question;
  std::string yardstick;         // The SPEC that times and errors are multiples of.
  bool has_hard_lights = false;  // Whether its scenes' lights are shrunk to points.
};

const std::vector<League>& all_leagues();
std::vector<std::string> league_names();
// In any letter case. Throws InputError.
const League& find_league(const std::string& name);

}  // namespace shadowlab
