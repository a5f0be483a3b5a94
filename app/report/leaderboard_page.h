// leaderboard.html. report/leaderboard.js lays it out.
#pragma once

#include "report/leaderboard.h"

namespace shadowlab {

std::string leaderboard_page(const Outcome& outcome, const SuiteRecord& suite,
                             const std::vector<Leaderboard>& boards, const ResultFolder& folder);

}  // namespace shadowlab
