#include "report/leaderboard.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "tuning/course.h"

namespace shadowlab {
namespace {

// A convention, on the harsh side, since fronts flatten toward their accurate end.
constexpr double kShortfallPower = 4;

void take_means(Entrant& entrant) {
  std::vector<double> times;
  std::vector<double> errors;
  std::vector<double> megabytes;
  std::vector<Figures> at_high;
  for (const auto& [scene, standing, presets] : entrant.scenes) {
    times.push_back(standing.time_at_equal_error);
    errors.push_back(standing.error_at_equal_time);
    entrant.scenes_reached += standing.reaches_error ? 1 : 0;
    const Summary& high = presets.front();  // A technique's first row.
    at_high.push_back({.lookups = high.lookups, .flicker = high.quality.flicker});
    megabytes.push_back(high.memory_mb);
  }
  entrant.time_at_equal_error = geometric_mean(times);
  entrant.error_at_equal_time = geometric_mean(errors);
  entrant.memory_mb = geometric_mean(megabytes);
  entrant.flicker = over_scenes(at_high).flicker;
  entrant.lookups = over_scenes(at_high).lookups;
}

Leaderboard rank_on(const Outcome& outcome, const std::string& renderer) {
  const Plan& plan = outcome.manifest.plan;
  std::map<std::string, std::string> technique_of;
  std::map<std::string, std::size_t> rows_of;
  for (const Plan::Entry& row : plan.rows) ++rows_of[technique_of[row.name] = row.technique];

  std::map<std::string, Entrant> entrants;
  for (const Plan::Entry& scene : plan.scenes) {
    std::map<std::string, std::vector<Summary>> presets;
    double yardstick_error = 0;
    for (const Summary& summary : outcome.summaries) {
      if (summary.scene != scene.name || summary.renderer != renderer || !summary.speedup ||
          !summary.quality.rmse)
        continue;
      presets[technique_of[summary.label]].push_back(summary);
      if (summary.is_baseline) yardstick_error = *summary.quality.rmse;
    }
    if (!(yardstick_error > 0)) continue;
    for (const auto& [technique, rows] : presets) {
      // A cost is against the yardstick on the row's own machine, so shards can be ranked together.
      std::vector<Tradeoff> points;
      for (const Summary& row : rows)
        points.push_back({row.relative_cost.value_or(1), row.quality.rmse.value_or(0) / yardstick_error});
      Entrant& entrant = entrants[technique];
      entrant.scenes.push_back({scene.name, standing_of(points), rows});
      entrant.is_partial = entrant.is_partial || rows.size() < rows_of[technique];
    }
  }

  Leaderboard board{renderer};
  for (auto& [technique, entrant] : entrants) {
    entrant.technique = technique;
    entrant.is_partial =
        entrant.is_partial || entrant.scenes.size() < outcome.manifest.origin.at("suite").at("scenes").size();
    take_means(entrant);
    board.entrants.push_back(std::move(entrant));
  }
  std::ranges::stable_sort(board.entrants, {}, [](const Entrant& entrant) {
    return std::pair(-std::ssize(entrant.scenes), entrant.time_at_equal_error);
  });
  return board;
}

}  // namespace

const char* const kRankingRule =
    "On each scene, a technique's presets make a front of RMSE against time, joined by straight lines on "
    "logarithmic axes. Its time at equal error is the time in which that front reaches the RMSE of "
    "pcss:preset=high, as a multiple of the time of pcss:preset=high. If it never does, its most accurate "
    "preset's "
    "time counts, raised to at least 1 and multiplied by the fourth power of the ratio of the errors. "
    "Techniques are "
    "ranked by the geometric mean of that over the scenes; one that lacks a scene comes after those that "
    "have it. "
    "Error at equal time is read off the same front; if even the fastest preset is too slow, its error "
    "counts, "
    "raised to at least 1 and multiplied by the fourth root of the ratio of the times.";

Standing standing_of(const std::vector<Tradeoff>& presets) {
  const std::vector<Tradeoff> front = pick(presets, pareto_front(presets));
  const std::optional<double> time = cost_at_error(front, 1);
  const std::optional<double> error = error_at_cost(front, 1);
  return {
      time.value_or(std::max(front.back().cost, 1.0) * std::pow(front.back().error, kShortfallPower)),
      error.value_or(std::max(front.front().error, 1.0) * std::pow(front.front().cost, 1 / kShortfallPower)),
      time.has_value(), error.has_value()};
}

std::vector<Leaderboard> rank_techniques(const Outcome& outcome) {
  std::vector<Leaderboard> boards;
  for (const Source& source : outcome.manifest.sources) {
    if (std::ranges::find(boards, source.renderer(), &Leaderboard::renderer) == boards.end())
      boards.push_back(rank_on(outcome, source.renderer()));
  }
  return boards;
}

}  // namespace shadowlab
