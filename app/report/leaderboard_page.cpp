#include "report/leaderboard_page.h"

#include <numeric>

#include "measure/image_files.h"
#include "report/leaderboard_notes.h"
#include "report/report.h"

namespace shadowlab {
namespace {

Json pictures_on(const std::string& scene, const std::string& renderer, const Manifest& manifest,
                 const ResultFolder& folder) {
  Json pictures = Json::array();
  for (const auto& [label, image, map] : picture_files(folder, manifest, scene, renderer)) {
    // As JPEG, since the page holds hundreds.
    const auto url = [](const fs::path& file) { return data_url("image/jpeg", jpeg_of(load_picture(file))); };
    if (is_file(map)) pictures.push_back({{"label", label}, {"image", url(image)}, {"map", url(map)}});
  }
  return pictures;
}

Json view_json(const Leaderboard& board, const Leaderboard::View& view) {
  Json json{{"name", view.name}, {"title", view.title}, {"places", Json::object()}};
  for (const Place& place : view.places) {
    const Leaderboard::Entrant& entrant = board.entrants[place.entrant];
    json["places"][entrant.technique] = {{"rank", place.rank},
                                         {"low", place.rank_low},
                                         {"high", place.rank_high},
                                         {"error", place.fits ? Json(place.figures.error) : Json()},
                                         {"error_low", or_null(place.error_low)},
                                         {"error_high", or_null(place.error_high)},
                                         {"spec", entrant.settings[place.setting].spec}};
  }
  return json;
}

Json result_json(const Summary& s) {
  return {{"label", s.label},
          {"time", std::accumulate(s.costs.begin(), s.costs.end(), CostPair()).ratio()},
          {"ms", s.cost_ms()},
          {"first_frame_ms", or_null(s.first_frame_ms)},
          {"rmse", or_null(s.quality.rmse)},
          {"rmse_lit", or_null(s.quality.rmse_lit)},
          {"rmse_worst", or_null(s.rmse_worst)},
          {"flicker", or_null(s.quality.flicker)},
          {"memory_mb", s.memory_mb},
          {"lookups", or_null(s.lookups)},
          {"ray_tests", or_null(s.ray_tests)},
          {"cpu_bound", s.is_cpu_bound}};
}

Json entrant_json(const Leaderboard& board, std::size_t index) {
  const Leaderboard::Entrant& entrant = board.entrants[index];
  Json json{{"technique", entrant.technique}, {"means", Json::array()}, {"shots", Json::array()}};
  for (const std::size_t setting : whole_settings(board.contest.entrants[index])) {
    const Tradeoff mean = mean_of(board.contest, board.contest.entrants[index][setting]).value_or(Tradeoff());
    json["means"].push_back(
        {{"label", entrant.settings[setting].spec}, {"time", mean.cost}, {"error", mean.error}});
  }
  for (std::size_t shot = 0; shot < board.scenes.size(); ++shot) {
    Json& results = json["shots"].emplace_back(Json::array());
    for (const Leaderboard::Setting& setting : entrant.settings) {
      if (setting.shots[shot] != nullptr) results.push_back(result_json(*setting.shots[shot]));
    }
  }
  return json;
}

Json board_json(const Leaderboard& board, const SuiteRecord& suite, const Manifest& manifest,
                const ResultFolder& folder) {
  Json json{{"renderer", board.renderer},
            {"league", board.league.name},
            {"question", board.league.question},
            {"yardstick", board.league.yardstick},
            {"notes", notes_on(board, suite)}};
  for (const Leaderboard::View& view : board.views) json["views"].push_back(view_json(board, view));
  for (const Place& place : board.ranking().places)
    json["entrants"].push_back(entrant_json(board, place.entrant));
  for (std::size_t shot = 0; shot < board.scenes.size(); ++shot) {
    const std::string& name = manifest.plan.scenes[board.scenes[shot]].name;
    json["shots"].push_back({{"name", name},
                             {"weight", board.contest.shots[shot].weight},
                             {"motion_px", or_null(board.yardsticks[shot]->motion_px)},
                             {"pictures", pictures_on(name, board.renderer, manifest, folder)}});
  }
  return json;
}

}  // namespace

std::string leaderboard_page(const Outcome& outcome, const SuiteRecord& suite,
                             const std::vector<Leaderboard>& boards, const ResultFolder& folder) {
  const Manifest& manifest = outcome.manifest;
  Json data{{"suite", suite.title()}, {"gaps", gaps_of(outcome, suite, boards)}, {"boards", Json::array()}};
  for (const char* key : {"started", "version", "commit"}) data[key] = manifest.origin.at(key);
  const Json& config = manifest.origin.at("config");
  for (const char* key : {"size", "frames", "repeats"}) data[key] = config.at(key);
  data["lead_in"] = std::min(config.value("lead_in", 0), manifest.plan.start);
  for (const Source& source : manifest.sources) data["machines"].push_back(source.machine);
  for (const Leaderboard& board : boards)
    data["boards"].push_back(board_json(board, suite, manifest, folder));
  return html_page(data, {"dom.js", "charts.js", "wipe.js", "leaderboard.js"});
}

}  // namespace shadowlab
