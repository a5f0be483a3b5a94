#include "report/leaderboard_files.h"

#include <fmt/format.h>

#include "base/text.h"
#include "report/leaderboard_notes.h"
#include "report/leaderboard_page.h"
#include "report/leaderboard_tables.h"

namespace shadowlab {
namespace {

std::string ranks_text(const Place& place) {
  return place.rank_low == place.rank_high
             ? std::to_string(place.rank)
             : fmt::format("{} ({}-{})", place.rank, place.rank_low, place.rank_high);
}

// The errors within each budget, and then the ranks in the other views.
std::string board_text(const Leaderboard& board, const SuiteRecord& suite) {
  std::vector<std::vector<std::string>> errors{{"rank", "technique"}};
  std::vector<std::vector<std::string>> ranks{{"rank by"}};
  for (std::size_t i = 0; i < board.views.size(); ++i)
    i < kBudgets.size() ? errors[0].push_back("in " + board.views[i].title)
                        : ranks[0].push_back(board.views[i].name);
  for (const Place& ranked : board.ranking().places) {
    const std::string& technique = board.entrants[ranked.entrant].technique;
    errors.push_back({ranks_text(ranked), technique});
    ranks.push_back({technique});
    for (std::size_t i = 0; i < board.views.size(); ++i) {
      const Place* place = board.views[i].place_of(ranked.entrant);
      std::string text = place == nullptr ? "-" : "none fits";
      if (place != nullptr && place->fits)
        text =
            i < kBudgets.size() ? fmt::format("{:.3f}", place->figures.error) : std::to_string(place->rank);
      (i < kBudgets.size() ? errors : ranks).back().push_back(text);
    }
  }
  return fmt::format(
      "League {} of {}, on {}.\nRMSE over {} shots, as a multiple of that of {}; lower is "
      "better.\n{}\n{}\n{}\n\n",
      board.league.name, suite.title(), board.renderer, board.scenes.size(), board.league.yardstick,
      aligned_table(errors, 2), aligned_table(ranks, 1), join(notes_on(board, suite), "\n"));
}

}  // namespace

std::string write_leaderboard(const Outcome& outcome, const ResultFolder& folder) {
  const SuiteRecord suite(outcome.manifest);
  const std::vector<Leaderboard> boards = rank_techniques(outcome, suite);
  write_leaderboard_tables(boards, suite, outcome.manifest.plan, folder.path());
  write_file(folder.path() / "leaderboard.html", leaderboard_page(outcome, suite, boards, folder));

  std::string text;
  for (const Leaderboard& board : boards) text += board_text(board, suite);
  const std::vector<std::string> gaps = gaps_of(outcome, suite, boards);
  return gaps.empty() ? text : text + "This ranking is partial:\n  " + join(gaps, "\n  ") + '\n';
}

}  // namespace shadowlab
