#include "technique/leagues.h"

#include <algorithm>

#include "base/error.h"
#include "base/text.h"

namespace shadowlab {

const std::vector<League>& all_leagues() {
  static const std::vector<League> kLeagues{
      {"soft", "Shadows of area lights", "pcss:preset=high"},
      {"hard", "Shadows of lights with no extent", "pcf:preset=high", true}};
  return kLeagues;
}

std::vector<std::string> league_names() {
  std::vector<std::string> names;
  for (const League& league : all_leagues()) names.push_back(league.name);
  return names;
}

const League& find_league(const std::string& name) {
  const auto league = std::ranges::find(all_leagues(), lower(name), &League::name);
  if (league == all_leagues().end())
    throw InputError("there is no league \"{}\"; {}", name, suggest(name, league_names()));
  return *league;
}

}  // namespace shadowlab
