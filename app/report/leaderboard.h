// A league's rankings, from a result of bench. docs/leaderboard.md has the rule.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "report/ranking.h"
#include "report/suite_record.h"
#include "results/tables.h"

namespace shadowlab {

// Multiples of the yardstick's time. The rank goes by the middle one.
constexpr std::array kBudgets{0.5, 1.0, 2.0};
constexpr int kLeastRepeats = 3;  // That tell ranks apart.

struct Leaderboard {
  struct Setting {
    std::string spec;
    std::vector<const Summary*> shots;  // Of the outcome; null where it has no result.
  };
  struct Entrant {
    std::string technique;
    std::vector<Setting> settings;
  };
  // One way to rank them.
  struct View {
    std::string name;
    std::string title;
    std::vector<Place> places;

    const Place* place_of(std::size_t entrant) const;
  };

  std::string renderer;
  SuiteRecord::League league;
  std::vector<std::size_t> scenes;  // The plan's, on which the yardstick was scored. These are its shots.
  std::vector<const Summary*> yardsticks;  // By shot.
  std::vector<Entrant> entrants;
  Contest contest;          // Of RMSE against time, over all of its shots.
  std::vector<View> views;  // One for each of kBudgets, then the others.

  const View& ranking() const { return views[1]; }
  // The weighted geometric mean over the shots; none if none has that figure.
  std::optional<double> mean_over(const Setting& setting,
                                  const std::function<std::optional<double>(const Summary&)>& figure) const;
  // The means of an entrant's settings that no other of them beats, cheapest first; with `shot`, on that
  // alone.
  std::vector<Tradeoff> front_of(std::size_t entrant, std::optional<std::size_t> shot = {}) const;
};

// One for each league and renderer that has results. They point into the outcome.
std::vector<Leaderboard> rank_techniques(const Outcome& outcome, const SuiteRecord& suite);

}  // namespace shadowlab
