#include "report/leaderboard.h"

#include <map>
#include <set>

#include "base/error.h"
#include "experiment/shot.h"

namespace shadowlab {
namespace {

using Figure = std::function<std::optional<double>(const Summary&)>;

struct Measure {
  Figure error = [](const Summary& s) { return s.quality.rmse; };
  double least_error = kLeastError;
  Figure cost;       // With none, time.
  std::string kind;  // Of the shots; with none, all.
};

class Ranker {
 public:
  Ranker(const Outcome& outcome, const SuiteRecord& suite, const SuiteRecord::League& league,
         const std::string& renderer)
      : plan_(outcome.manifest.plan), suite_(suite), board_{renderer, league} {
    std::map<std::pair<std::string, std::string>, const Summary*> scored;
    for (const Summary& s : outcome.summaries) {
      if (s.renderer == renderer && !s.costs.empty() && s.quality.rmse) scored[{s.scene, s.label}] = &s;
    }
    const auto result_of = [&](std::size_t scene, std::size_t row) {
      return scored[{plan_.scenes[scene].name, plan_.rows[row].name}];
    };
    for (std::size_t scene = 0; scene < plan_.scenes.size(); ++scene) {
      const Summary* yardstick = result_of(scene, plan_.baseline_of(scene));
      if (suite.shots[scene].league != league.name || yardstick == nullptr) continue;
      board_.scenes.push_back(scene);
      board_.yardsticks.push_back(yardstick);
    }
    for (const auto& entry : league.techniques) {
      Leaderboard::Entrant& entrant = board_.entrants.emplace_back(Leaderboard::Entrant{entry.first});
      for (std::size_t row = 0; row < plan_.rows.size(); ++row) {
        if (plan_.rows[row].technique != entrant.technique) continue;
        Leaderboard::Setting setting{plan_.rows[row].name};
        for (const std::size_t scene : board_.scenes) setting.shots.push_back(result_of(scene, row));
        if (std::ranges::count(setting.shots, nullptr) < std::ssize(setting.shots))
          entrant.settings.push_back(setting);
      }
    }
  }

  Leaderboard rank() && {
    board_.contest = contest_of({});
    constexpr std::array kNames{"half", "1x", "2x"};
    constexpr std::array kTitles{"half the time", "the same time", "twice the time"};
    for (std::size_t i = 0; i < kBudgets.size(); ++i)
      board_.views.push_back({kNames[i], kTitles[i], rank_within(board_.contest, kBudgets[i])});
    for (const std::string& kind : shot_kind_names()) add_view(kind, kind + " shots", {.kind = kind});
    constexpr double kLeastFlicker = 1e-4;  // A still camera has none at all.
    add_view("flicker", "flicker", {[](const Summary& s) { return s.quality.flicker; }, kLeastFlicker});
    add_view("rmse_worst", "the worst frame", {&Summary::rmse_worst});
    add_view("lookups", "lookups as the cost", {.cost = &Summary::lookups});
    add_view("lookups_and_ray_tests", "lookups and ray tests as the cost", {.cost = [](const Summary& s) {
               return s.lookups && s.ray_tests ? std::optional(*s.lookups + *s.ray_tests) : std::nullopt;
             }});
    return std::move(board_);
  }

 private:
  void add_view(const std::string& name, const std::string& title, const Measure& measure) {
    std::vector<Place> places = rank_within(contest_of(measure), 1);
    if (!places.empty()) board_.views.push_back({name, title, std::move(places)});
  }

  static std::optional<Contest::Result> result_of(const Summary* own, const Summary& yardstick,
                                                  const Measure& measure) {
    if (own == nullptr) return std::nullopt;
    const std::optional<double> error = measure.error(*own);
    const std::optional<double> unit = measure.error(yardstick);
    if (!error || !unit) return std::nullopt;
    // A time is set against the yardstick's on the row's own machine, so shards can be ranked together.
    Contest::Result result{own->costs,
                           std::max(*error, measure.least_error) / std::max(*unit, measure.least_error)};
    if (!measure.cost) return result;
    const std::optional<double> cost = measure.cost(*own);
    result.costs = {{cost.value_or(0), measure.cost(yardstick).value_or(0)}};
    return cost && result.costs.front().baseline > 0 ? std::optional(result) : std::nullopt;
  }

  Contest contest_of(const Measure& measure) const {
    Contest contest;
    std::vector<std::size_t> shots;
    std::map<std::string, std::size_t> models;
    for (std::size_t shot = 0; shot < board_.scenes.size(); ++shot) {
      const SuiteRecord::Shot& record = suite_.shots[board_.scenes[shot]];
      const Summary& yardstick = *board_.yardsticks[shot];
      if ((!measure.kind.empty() && record.kind != measure.kind) ||
          !result_of(&yardstick, yardstick, measure))
        continue;
      shots.push_back(shot);
      const std::size_t model = models.try_emplace(record.model, models.size()).first->second;
      contest.shots.push_back({board_.league.splits_by_shot ? shot : model, record.weight});
      if (std::ssize(yardstick.costs) < kLeastRepeats) contest.has_enough_repeats = false;
    }
    for (const Leaderboard::Entrant& entrant : board_.entrants) {
      Contest::Entrant& settings = contest.entrants.emplace_back();
      for (const Leaderboard::Setting& setting : entrant.settings) {
        Contest::Setting& results = settings.emplace_back();
        for (const std::size_t shot : shots)
          results.push_back(result_of(setting.shots[shot], *board_.yardsticks[shot], measure));
      }
    }
    return contest;
  }

  const Plan& plan_;
  const SuiteRecord& suite_;
  Leaderboard board_;
};

}  // namespace

const Place* Leaderboard::View::place_of(std::size_t entrant) const {
  const auto place = std::ranges::find(places, entrant, &Place::entrant);
  return place == places.end() ? nullptr : &*place;
}

std::optional<double> Leaderboard::mean_over(const Setting& setting, const Figure& figure) const {
  GeometricMean mean;
  bool is_all_zero = true;
  for (std::size_t shot = 0; shot < setting.shots.size(); ++shot) {
    const std::optional<double> value =
        setting.shots[shot] != nullptr ? figure(*setting.shots[shot]) : std::nullopt;
    // One 0, such as the flicker of a still shot, would make the mean say nothing of the others.
    if (value > 0) mean.add(value.value_or(0), contest.shots[shot].weight);
    is_all_zero = is_all_zero && (setting.shots[shot] == nullptr || value == 0);
  }
  return is_all_zero ? 0 : mean.value();
}

std::vector<Tradeoff> Leaderboard::front_of(std::size_t entrant, std::optional<std::size_t> shot) const {
  std::vector<Tradeoff> points;
  for (const std::size_t index : whole_settings(contest.entrants[entrant])) {
    Contest::Setting setting = contest.entrants[entrant][index];
    for (std::size_t other = 0; shot && other < setting.size(); ++other) {
      if (other != shot) setting[other].reset();
    }
    if (const std::optional<Tradeoff> point = mean_of(contest, setting)) points.push_back(*point);
  }
  return pick(points, pareto_front(points));
}

std::vector<Leaderboard> rank_techniques(const Outcome& outcome, const SuiteRecord& suite) {
  std::vector<Leaderboard> boards;
  std::set<std::string> renderers;
  for (const Source& source : outcome.manifest.sources) {
    if (!renderers.insert(source.renderer()).second) continue;
    for (const SuiteRecord::League& league : suite.leagues) {
      Leaderboard board = Ranker(outcome, suite, league, source.renderer()).rank();
      if (!board.scenes.empty()) boards.push_back(std::move(board));
    }
  }
  return boards;
}

}  // namespace shadowlab
