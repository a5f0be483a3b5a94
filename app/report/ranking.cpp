#include "report/ranking.h"

#include <map>

#include "base/sampling.h"

namespace shadowlab {
namespace {

// A shot as a resample has it. With no `picks`, each repeat counts once.
struct Draw {
  std::size_t shot = 0;
  std::vector<double> picks;  // In [0, 1): the repeats, which are the same for all settings.
};

std::vector<Draw> as_measured(const Contest& contest) {
  std::vector<Draw> draws;
  for (std::size_t shot = 0; shot < contest.shots.size(); ++shot) draws.push_back({shot});
  return draws;
}

std::size_t place_in(std::size_t count, double pick) {
  return static_cast<std::size_t>(pick * static_cast<double>(count));
}

std::optional<Tradeoff> mean_in(const Contest& contest, const Contest::Setting& setting,
                                const std::vector<Draw>& draws) {
  GeometricMean cost;
  GeometricMean error;
  for (const auto& [shot, picks] : draws) {
    const std::optional<Contest::Result>& result = setting[shot];
    if (!result) continue;
    CostPair sum;
    for (std::size_t i = 0; i < result->costs.size(); ++i)
      sum = sum + result->costs[picks.empty() ? i : place_in(result->costs.size(), picks[i])];
    cost.add(sum.ratio(), contest.shots[shot].weight);
    error.add(result->error, contest.shots[shot].weight);
  }
  if (!cost.value()) return std::nullopt;
  return Tradeoff{cost.value().value_or(0), error.value().value_or(0)};
}

std::ptrdiff_t shots_of(const Contest::Setting& setting) {
  return std::ranges::count_if(setting, [](const auto& result) { return result.has_value(); });
}

// Lower is better.
struct Standing {
  std::ptrdiff_t missing_shots = 0;
  bool none_fits = true;
  double error_or_cost = kInfinity;

  auto operator<=>(const Standing&) const = default;
};

struct Best {
  Standing standing;
  std::size_t setting = 0;
  Tradeoff figures;
};

Best best_of(const Contest& contest, const Contest::Entrant& entrant,
             const std::vector<std::size_t>& settings, const std::vector<Draw>& draws, double budget) {
  const std::ptrdiff_t missing = std::ssize(contest.shots) - shots_of(entrant[settings.front()]);
  Best best{{missing}};
  for (const std::size_t setting : settings) {
    const std::optional<Tradeoff> figures = mean_in(contest, entrant[setting], draws);
    if (!figures) continue;
    const bool fits = figures->cost <= budget;
    const Standing standing{missing, !fits, fits ? figures->error : figures->cost};
    if (standing < best.standing) best = {standing, setting, *figures};
  }
  return best;
}

// A cluster bootstrap: units are drawn with replacement, and then the repeats of each of their shots.
class Resampler {
 public:
  explicit Resampler(const Contest& contest) {
    std::map<std::size_t, std::vector<std::size_t>> by_unit;
    for (std::size_t shot = 0; shot < contest.shots.size(); ++shot)
      by_unit[contest.shots[shot].unit].push_back(shot);
    for (const auto& [unit, shots] : by_unit) units_.push_back(shots);
    for (const Contest::Entrant& entrant : contest.entrants) {
      for (const Contest::Setting& setting : entrant) {
        for (const auto& result : setting) repeats_ = std::max(repeats_, result ? result->costs.size() : 0);
      }
    }
  }

  std::size_t units() const { return units_.size(); }

  // The share of the resamples on either side of a 95% interval. A bootstrap of few units is too narrow, so
  // this is widened as Student's t is (Hesterberg, "What Teachers Should Know About the Bootstrap", 2015).
  double tail() const {
    const auto count = static_cast<double>(units());
    const double deviations = std::sqrt(count / (count - 1)) * student_t_95(static_cast<int>(units()) - 1);
    return std::erfc(deviations / std::numbers::sqrt2) / 2;
  }

  std::vector<Draw> next() {
    std::vector<Draw> draws;
    for (std::size_t i = 0; i < units(); ++i) {
      for (const std::size_t shot : units_[place_in(units(), random_.next())]) {
        std::vector<double> picks(repeats_);
        std::ranges::generate(picks, [&] { return random_.next(); });
        draws.push_back({shot, picks});
      }
    }
    return draws;
  }

 private:
  std::vector<std::vector<std::size_t>> units_;
  std::size_t repeats_ = 0;
  Random random_{1};
};

void add_intervals(std::vector<Place>& places, const Contest& contest, double budget) {
  constexpr int kResamples = 2000;
  // Two units agree by chance every other time, so no resampling of them tells anything.
  constexpr std::size_t kLeastUnits = 3;
  Resampler resampler(contest);
  if (!contest.has_enough_repeats || resampler.units() < kLeastUnits) return;
  std::vector<std::vector<Standing>> standings(places.size());
  std::vector<std::vector<std::size_t>> settings;
  for (const Place& place : places) settings.push_back(whole_settings(contest.entrants[place.entrant]));
  for (int i = 0; i < kResamples; ++i) {
    const std::vector<Draw> draws = resampler.next();
    for (std::size_t p = 0; p < places.size(); ++p)
      standings[p].push_back(
          best_of(contest, contest.entrants[places[p].entrant], settings[p], draws, budget).standing);
  }
  const auto in_tail = static_cast<int>(resampler.tail() * kResamples);
  for (std::size_t better = 0; better < places.size(); ++better) {
    for (std::size_t worse = better + 1; worse < places.size(); ++worse) {
      int upsets = 0;
      for (int i = 0; i < kResamples; ++i) upsets += standings[better][i] < standings[worse][i] ? 0 : 1;
      if (upsets > in_tail) continue;
      --places[better].rank_high;
      ++places[worse].rank_low;
    }
  }
  for (std::size_t p = 0; p < places.size(); ++p) {
    std::ranges::sort(standings[p]);
    const auto error_at = [&](int i) {
      const Standing& standing = standings[p][i];
      return places[p].fits && !standing.none_fits ? std::optional(standing.error_or_cost) : std::nullopt;
    };
    places[p].error_low = error_at(in_tail);
    places[p].error_high = error_at(kResamples - 1 - in_tail);
  }
}

}  // namespace

std::optional<Tradeoff> mean_of(const Contest& contest, const Contest::Setting& setting) {
  return mean_in(contest, setting, as_measured(contest));
}

std::vector<std::size_t> whole_settings(const Contest::Entrant& entrant) {
  std::ptrdiff_t most = 1;
  for (const Contest::Setting& setting : entrant) most = std::max(most, shots_of(setting));
  std::vector<std::size_t> whole;
  for (std::size_t i = 0; i < entrant.size(); ++i) {
    if (shots_of(entrant[i]) == most) whole.push_back(i);
  }
  return whole;
}

std::vector<Place> rank_within(const Contest& contest, double budget) {
  std::vector<std::pair<Best, std::size_t>> order;
  for (std::size_t i = 0; i < contest.entrants.size(); ++i) {
    const std::vector<std::size_t> settings = whole_settings(contest.entrants[i]);
    if (!settings.empty())
      order.emplace_back(best_of(contest, contest.entrants[i], settings, as_measured(contest), budget), i);
  }
  std::ranges::stable_sort(order, {}, [](const auto& entry) { return entry.first.standing; });
  std::vector<Place> places;
  for (const auto& [best, entrant] : order) {
    places.push_back({.entrant = entrant,
                      .rank = static_cast<int>(places.size()) + 1,
                      .rank_low = 1,
                      .rank_high = static_cast<int>(order.size()),
                      .setting = best.setting,
                      .figures = best.figures,
                      .fits = !best.standing.none_fits});
  }
  add_intervals(places, contest, budget);
  return places;
}

}  // namespace shadowlab
