#include "report/leaderboard_tables.h"

#include "base/text.h"
#include "report/leaderboard_notes.h"
#include "results/csv.h"

namespace shadowlab {
namespace {

std::string keys_of(const std::map<std::string, std::string>& entries) {
  std::vector<std::string> keys;
  for (const auto& [key, value] : entries) keys.push_back(key);
  return join(keys, " ");
}

std::optional<double> flicker_of(const Summary& summary) {
  return summary.quality.flicker;
}

// Its error and its setting.
void add_reach(CsvLine& line, const Leaderboard& board, const Place* place) {
  if (place == nullptr || !place->fits) {
    line.plain(",");
  } else {
    line.number(place->figures.error).text(board.entrants[place->entrant].settings[place->setting].spec);
  }
}

constexpr const char* kRankingHeader =
    "rank,technique,time_at_equal_error,error_at_equal_time,scenes_reached,flicker,memory_mb,lookups,scenes,"
    "partial,"
    "skipped,suite_version,renderer,league,rank_low,rank_high,error_half,spec_half,error_1x,spec_1x,error_2x,"
    "spec_2x,"
    "error_1x_low,error_1x_high,least_time,rmse_worst,ray_tests,first_frame_ms,settings,trials,suite,split,"
    "split_by,"
    "conversions\n";

std::string ranking_line(const Leaderboard& board, const Place& place, const SuiteRecord& suite) {
  const Leaderboard::Entrant& entrant = board.entrants[place.entrant];
  const Leaderboard::Setting& setting = entrant.settings[place.setting];
  const std::vector<Tradeoff> front = board.front_of(place.entrant);
  int reached = 0;
  for (std::size_t shot = 0; shot < board.scenes.size(); ++shot)
    reached += cost_at_error(board.front_of(place.entrant, shot), 1) ? 1 : 0;
  CsvLine line;
  line.integer(place.rank)
      .text(entrant.technique)
      .number(cost_at_error(front, 1))
      .number(error_at_cost(front, 1));
  line.integer(reached).number(board.mean_over(setting, flicker_of));
  line.number(board.mean_over(setting, &Summary::memory_mb))
      .number(board.mean_over(setting, &Summary::lookups));
  line.integer(std::ssize(setting.shots) - std::ranges::count(setting.shots, nullptr));
  line.integer(!suite.skipped.empty() || lacks_results(board, place.entrant, suite) ? 1 : 0);
  line.text(keys_of(suite.skipped)).number(suite.version).text(board.renderer).text(board.league.name);
  line.integer(place.rank_low).integer(place.rank_high);
  for (std::size_t i = 0; i < kBudgets.size(); ++i)
    add_reach(line, board, board.views[i].place_of(place.entrant));
  line.number(place.error_low).number(place.error_high).number(front.front().cost);
  for (const auto figure : {&Summary::rmse_worst, &Summary::ray_tests, &Summary::first_frame_ms})
    line.number(board.mean_over(setting, figure));
  const int trials = board.league.techniques.at(entrant.technique).trials;
  line.integer(std::ssize(entrant.settings))
      .number(trials > 0 ? std::optional<double>(trials) : std::nullopt);
  line.text(suite.name).text(suite.split).plain(board.league.splits_by_shot ? "shot" : "model");
  return line.text(keys_of(conversions_in(board, suite))).str();
}

constexpr const char* kShotHeader =
    "scene,technique,time_at_equal_error,reaches_error,error_at_equal_time,fits_time,renderer,league,model,"
    "shot,kind,"
    "weight,motion_px,conversion\n";

std::string shot_lines(const Leaderboard& board, std::size_t entrant, const SuiteRecord& suite,
                       const Plan& plan) {
  std::string lines;
  for (std::size_t shot = 0; shot < board.scenes.size(); ++shot) {
    const std::vector<Tradeoff> front = board.front_of(entrant, shot);
    if (front.empty()) continue;
    const SuiteRecord::Shot& record = suite.shots[board.scenes[shot]];
    CsvLine line;
    line.text(plan.scenes[board.scenes[shot]].name).text(board.entrants[entrant].technique);
    for (const std::optional<double> figure : {cost_at_error(front, 1), error_at_cost(front, 1)})
      line.number(figure).integer(figure ? 1 : 0);
    line.text(board.renderer).text(board.league.name).text(record.model).text(record.shot).text(record.kind);
    lines +=
        line.number(record.weight).number(board.yardsticks[shot]->motion_px).text(record.conversion).str();
  }
  return lines;
}

constexpr const char* kSettingHeader =
    "league,technique,spec,time,error,shadow_ms,rmse,rmse_worst,flicker,memory_mb,lookups,ray_tests,first_"
    "frame_ms,"
    "renderer\n";

std::string setting_lines(const Leaderboard& board, std::size_t entrant) {
  std::string lines;
  for (const std::size_t index : whole_settings(board.contest.entrants[entrant])) {
    const Leaderboard::Setting& setting = board.entrants[entrant].settings[index];
    const Tradeoff mean = mean_of(board.contest, board.contest.entrants[entrant][index]).value_or(Tradeoff());
    CsvLine line;
    line.text(board.league.name).text(board.entrants[entrant].technique).text(setting.spec);
    line.number(mean.cost).number(mean.error).number(board.mean_over(setting, &Summary::cost_ms));
    line.number(board.mean_over(setting, [](const Summary& s) { return s.quality.rmse; }));
    line.number(board.mean_over(setting, &Summary::rmse_worst)).number(board.mean_over(setting, flicker_of));
    line.number(board.mean_over(setting, &Summary::memory_mb));
    for (const auto figure : {&Summary::lookups, &Summary::ray_tests, &Summary::first_frame_ms})
      line.number(board.mean_over(setting, figure));
    lines += line.text(board.renderer).str();
  }
  return lines;
}

constexpr const char* kViewHeader = "league,view,rank,rank_low,rank_high,technique,error,spec,renderer\n";

std::string view_lines(const Leaderboard& board, const Leaderboard::View& view) {
  std::string lines;
  for (const Place& place : view.places) {
    CsvLine line;
    line.text(board.league.name).text(view.name).integer(place.rank).integer(place.rank_low);
    line.integer(place.rank_high).text(board.entrants[place.entrant].technique);
    add_reach(line, board, &place);
    lines += line.text(board.renderer).str();
  }
  return lines;
}

}  // namespace

void write_leaderboard_tables(const std::vector<Leaderboard>& boards, const SuiteRecord& suite,
                              const Plan& plan, const fs::path& folder) {
  std::string ranking = kRankingHeader;
  std::string shots = kShotHeader;
  std::string settings = kSettingHeader;
  std::string views = kViewHeader;
  for (const Leaderboard& board : boards) {
    for (const Place& place : board.ranking().places) {
      ranking += ranking_line(board, place, suite);
      shots += shot_lines(board, place.entrant, suite, plan);
      settings += setting_lines(board, place.entrant);
    }
    for (const Leaderboard::View& view : board.views) views += view_lines(board, view);
  }
  write_file(folder / "leaderboard.csv", ranking);
  write_file(folder / "leaderboard_scenes.csv", shots);
  write_file(folder / "leaderboard_settings.csv", settings);
  write_file(folder / "leaderboard_views.csv", views);
}

}  // namespace shadowlab
