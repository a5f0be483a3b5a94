#include "report/leaderboard_files.h"

#include <fmt/format.h>

#include "base/error.h"
#include "base/text.h"
#include "measure/image_files.h"
#include "report/report.h"
#include "results/csv.h"

namespace shadowlab {
namespace {

// Why the ranking is not the whole suite's, a line each.
std::vector<std::string> gaps_of(const Outcome& outcome, const std::vector<Leaderboard>& boards) {
  std::vector<std::string> gaps;
  for (const auto& [scene, reason] : outcome.manifest.origin.at("suite").at("skipped").items())
    gaps.push_back(fmt::format("{} was skipped: {}", scene, reason.get<std::string>()));
  const std::size_t scenes = outcome.manifest.plan.scenes.size();
  for (const Leaderboard& board : boards) {
    for (const Entrant& entrant : board.entrants) {
      if (entrant.scenes.size() < scenes)
        gaps.push_back(fmt::format("{} has results on {} of the {} scenes", entrant.technique,
                                   entrant.scenes.size(), scenes));
    }
  }
  const std::vector<Source>& sources = outcome.manifest.sources;
  if (sources.size() == 1 && sources[0].shard.count > 1)
    gaps.emplace_back("this is one shard; merge them all");
  if (!outcome.manifest.complete) gaps.emplace_back("some runs failed or are missing");
  return gaps;
}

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

Json board_json(const Leaderboard& board, const Manifest& manifest, const ResultFolder& folder) {
  Json json{{"renderer", board.renderer}, {"entrants", Json::array()}, {"scenes", Json::array()}};
  for (const Entrant& entrant : board.entrants) {
    Json scenes = Json::object();
    for (const auto& [scene, standing, presets] : entrant.scenes) {
      scenes[scene] = {{"time", standing.time_at_equal_error},
                       {"error", standing.error_at_equal_time},
                       {"reaches", standing.reaches_error},
                       {"fits", standing.fits_time}};
      for (const Summary& s : presets) {
        scenes[scene]["presets"].push_back({{"label", s.label},
                                            {"time", s.relative_cost.value_or(1)},
                                            {"ms", s.cost_ms()},
                                            {"rmse", or_null(s.quality.rmse)},
                                            {"rmse_lit", or_null(s.quality.rmse_lit)},
                                            {"rmse_worst", or_null(s.rmse_worst)},
                                            {"flicker", or_null(s.quality.flicker)},
                                            {"memory_mb", s.memory_mb},
                                            {"lookups", or_null(s.lookups)},
                                            {"cpu_bound", s.is_cpu_bound}});
      }
    }
    json["entrants"].push_back({{"technique", entrant.technique},
                                {"time", entrant.time_at_equal_error},
                                {"error", entrant.error_at_equal_time},
                                {"reached", entrant.scenes_reached},
                                {"flicker", or_null(entrant.flicker)},
                                {"memory_mb", or_null(entrant.memory_mb)},
                                {"lookups", or_null(entrant.lookups)},
                                {"scenes", scenes}});
  }
  for (const Plan::Entry& scene : manifest.plan.scenes)
    json["scenes"].push_back(
        {{"name", scene.name}, {"pictures", pictures_on(scene.name, board.renderer, manifest, folder)}});
  return json;
}

void write_page(const Manifest& manifest, const std::vector<Leaderboard>& boards,
                const std::vector<std::string>& gaps, const ResultFolder& folder) {
  Json data{{"suite", manifest.origin.at("suite")},
            {"rule", kRankingRule},
            {"yardstick", kYardstick},
            {"gaps", gaps}};
  for (const char* key : {"started", "version", "commit"}) data[key] = manifest.origin.at(key);
  for (const char* key : {"size", "frames", "repeats"}) data[key] = manifest.origin.at("config").at(key);
  for (const Source& source : manifest.sources) data["machines"].push_back(source.machine);
  for (const Leaderboard& board : boards) data["boards"].push_back(board_json(board, manifest, folder));
  write_file(folder.path() / "leaderboard.html",
             html_page(data, {"dom.js", "charts.js", "wipe.js", "leaderboard.js"}));
}

void write_tables(const Json& suite, const std::vector<Leaderboard>& boards, const ResultFolder& folder) {
  std::vector<std::string> skipped;
  for (const auto& [scene, reason] : suite.at("skipped").items()) skipped.push_back(scene);
  std::string ranking =
      "rank,technique,time_at_equal_error,error_at_equal_time,scenes_reached,flicker,memory_mb,lookups,"
      "scenes,partial,"
      "skipped,suite_version,renderer\n";
  std::string by_scene =
      "scene,technique,time_at_equal_error,reaches_error,error_at_equal_time,fits_time,renderer\n";
  for (const auto& [renderer, entrants] : boards) {
    int rank = 0;
    for (const Entrant& e : entrants) {
      CsvLine line;
      line.integer(++rank).text(e.technique).number(e.time_at_equal_error).number(e.error_at_equal_time);
      line.integer(e.scenes_reached)
          .number(e.flicker)
          .number(e.memory_mb)
          .number(e.lookups)
          .integer(std::ssize(e.scenes));
      ranking += line.integer(e.is_partial ? 1 : 0)
                     .text(join(skipped, " "))
                     .integer(suite.at("version"))
                     .text(renderer)
                     .str();
      for (const auto& [scene, standing, presets] : e.scenes) {
        CsvLine own;
        own.text(scene)
            .text(e.technique)
            .number(standing.time_at_equal_error)
            .integer(standing.reaches_error ? 1 : 0);
        by_scene +=
            own.number(standing.error_at_equal_time).integer(standing.fits_time ? 1 : 0).text(renderer).str();
      }
    }
  }
  write_file(folder.path() / "leaderboard.csv", ranking);
  write_file(folder.path() / "leaderboard_scenes.csv", by_scene);
}

}  // namespace

std::string write_leaderboard(const Outcome& outcome, const ResultFolder& folder) {
  const Json& suite = outcome.manifest.origin.at("suite");
  const std::vector<Leaderboard> boards = rank_techniques(outcome);
  const std::vector<std::string> gaps = gaps_of(outcome, boards);
  write_tables(suite, boards, folder);
  write_page(outcome.manifest, boards, gaps, folder);

  std::string text;
  for (const auto& [renderer, entrants] : boards) {
    std::vector<std::vector<std::string>> lines{
        {"rank", "technique", "time at equal error", "scenes where it is reached", "error at equal time"}};
    for (const Entrant& e : entrants) {
      lines.push_back({std::to_string(lines.size()), e.technique,
                       fmt::format("{:.2f}", e.time_at_equal_error),
                       fmt::format("{} of {}", e.scenes_reached, e.scenes.size()),
                       fmt::format("{:.2f}", e.error_at_equal_time)});
    }
    text += fmt::format("Suite {}, on {}. Multiples of {}; lower is better.\n{}",
                        suite.at("version").get<int>(), renderer, kYardstick, aligned_table(lines, 2));
  }
  if (!gaps.empty()) text += "This ranking is partial:\n  " + join(gaps, "\n  ") + '\n';
  return text;
}

}  // namespace shadowlab
