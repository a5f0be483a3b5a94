#include "report/leaderboard_notes.h"

#include <fmt/format.h>

#include "base/text.h"

namespace shadowlab {
namespace {

using Groups = std::map<std::string, std::vector<std::string>>;

std::string split_note(const Leaderboard& board, const SuiteRecord& suite) {
  if (suite.split == "quick")
    return "A quick run takes its scenes from either split, and only the cheapest and the middle setting of "
           "each "
           "front.";
  if (suite.split != "test")
    return fmt::format("It is of the split \"{}\", so techniques may have been tuned on its shots.",
                       suite.split);
  return board.league.splits_by_shot
             ? "The league has fewer than four models, so it is split by shot: the test shots show the "
               "training models."
             : "The league is split by model: it is ranked on the test models, and tuned on the others.";
}

void add_tuning_notes(const SuiteRecord::League& league, std::vector<std::string>& notes) {
  Groups by_tuning;
  for (const auto& [technique, tuning] : league.techniques) by_tuning[tuning.tuning].push_back(technique);
  for (const auto& [tuning, techniques] : by_tuning) {
    const std::string who = by_tuning.size() == 1 ? "all" : join(techniques, ", ");
    notes.push_back(tuning.empty() ? fmt::format("With no tuned front, and ranked by their presets: {}.", who)
                                   : fmt::format("Tuned with {}: {}.", tuning, who));
  }
  if (by_tuning.size() > 1) notes.emplace_back("So the techniques were not tuned alike.");
}

std::string order_note(const Leaderboard& board, const Leaderboard::View& view) {
  std::vector<std::string> order;
  for (const Place& place : view.places) order.push_back(board.entrants[place.entrant].technique);
  const bool is_same =
      std::ranges::equal(view.places, board.ranking().places, {}, &Place::entrant, &Place::entrant);
  return fmt::format("With {}, the order {}.", view.title,
                     is_same ? "is the same" : "changes to " + join(order, ", "));
}

}  // namespace

bool lacks_results(const Leaderboard& board, std::size_t entrant, const SuiteRecord& suite) {
  const std::vector<Leaderboard::Setting>& settings = board.entrants[entrant].settings;
  return settings.empty() ||
         std::ssize(board.scenes) <
             std::ranges::count(suite.shots, board.league.name, &SuiteRecord::Shot::league) ||
         std::ranges::any_of(
             settings, [](const auto& setting) { return std::ranges::count(setting.shots, nullptr) > 0; });
}

std::vector<std::string> gaps_of(const Outcome& outcome, const SuiteRecord& suite,
                                 const std::vector<Leaderboard>& boards) {
  std::vector<std::string> gaps;
  Groups by_reason;
  for (const auto& [scene, reason] : suite.skipped) by_reason[reason].push_back(scene);
  for (const auto& [reason, scenes] : by_reason)
    gaps.push_back(
        fmt::format("{} {} skipped: {}", join(scenes, ", "), scenes.size() > 1 ? "were" : "was", reason));
  for (const Leaderboard& board : boards) {
    std::vector<std::string> lacking;
    for (std::size_t entrant = 0; entrant < board.entrants.size(); ++entrant) {
      if (lacks_results(board, entrant, suite)) lacking.push_back(board.entrants[entrant].technique);
    }
    if (!lacking.empty())
      gaps.push_back(
          fmt::format("in {}, some shots have no result for {}", board.league.name, join(lacking, ", ")));
  }
  const std::vector<Source>& sources = outcome.manifest.sources;
  if (sources.size() == 1 && sources[0].shard.count > 1)
    gaps.emplace_back("this is one shard; merge them all");
  if (!outcome.manifest.complete) gaps.emplace_back("some runs failed or are missing");
  return gaps;
}

std::map<std::string, std::string> conversions_in(const Leaderboard& board, const SuiteRecord& suite) {
  std::map<std::string, std::string> conversions;
  for (const std::size_t scene : board.scenes) {
    const SuiteRecord::Shot& shot = suite.shots[scene];
    if (!shot.conversion.empty()) conversions[shot.scene] = shot.conversion;
  }
  return conversions;
}

std::vector<std::string> notes_on(const Leaderboard& board, const SuiteRecord& suite) {
  std::vector<std::string> notes{split_note(board, suite)};
  if (std::ranges::none_of(board.ranking().places,
                           [](const Place& place) { return place.error_low.has_value(); }))
    notes.emplace_back("No ranks are told apart: that takes three repeats, on three models or more.");
  for (const auto& [scene, conversion] : conversions_in(board, suite))
    notes.push_back(fmt::format("{} is a conversion: {}", scene, conversion));
  add_tuning_notes(board.league, notes);
  const std::size_t before = notes.size();
  for (const Leaderboard::View& view : board.views) {
    if (view.name.starts_with("lookups")) notes.push_back(order_note(board, view));
  }
  if (notes.size() == before) notes.emplace_back("Lookups were not counted.");
  return notes;
}

}  // namespace shadowlab
