// The leaderboard's files.
#pragma once

#include "results/tables.h"

namespace shadowlab {

// Writes its tables and its page beside a result of a suite, and
// returns the ranking as text for a terminal.
std::string write_leaderboard(const Outcome& outcome, const ResultFolder& folder);

}  // namespace shadowlab
