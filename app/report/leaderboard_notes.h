// What a reader must know beside a ranking's figures, a sentence each.
#pragma once

#include "report/leaderboard.h"

namespace shadowlab {

// Why the result is not that of the suite's whole split; empty if it is.
std::vector<std::string> gaps_of(const Outcome& outcome, const SuiteRecord& suite,
                                 const std::vector<Leaderboard>& boards);

// Of one league: its split, its models, its tuning, and whether lookups give the same order.
std::vector<std::string> notes_on(const Leaderboard& board, const SuiteRecord& suite);

// Its scenes whose model is a conversion, and how each differs from what was published.
std::map<std::string, std::string> conversions_in(const Leaderboard& board, const SuiteRecord& suite);

// Whether it lacks a shot of its league, or a setting lacks one.
bool lacks_results(const Leaderboard& board, std::size_t entrant, const SuiteRecord& suite);

}  // namespace shadowlab
