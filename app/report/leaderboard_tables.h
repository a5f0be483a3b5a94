// The leaderboard's CSV files. docs/leaderboard.md has their columns.
#pragma once

#include "report/leaderboard.h"

namespace shadowlab {

void write_leaderboard_tables(const std::vector<Leaderboard>& boards, const SuiteRecord& suite,
                              const Plan& plan, const fs::path& folder);

}  // namespace shadowlab
