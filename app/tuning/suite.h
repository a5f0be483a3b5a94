// A suite: the shots that techniques are tuned and ranked on. docs/leaderboard.md has its file's format.
#pragma once

#include "experiment/config.h"
#include "technique/leagues.h"

namespace shadowlab {

enum class Split { kTrain, kTest, kBoth };

struct Suite {
  struct NamedShot {
    std::string name;          // Empty for a scene that is taken as it stands.
    std::optional<Shot> shot;  // Likewise.
    double weight = 1;
  };
  struct Entry {
    std::string name;
    fs::path file;
    std::string model;
    std::optional<Split> split;
    std::vector<std::string> leagues = {"soft", "hard"};
    bool is_quick = false;
    std::string conversion;  // If its model is not as it was published, how it differs.
    fs::path published;      // The same scene with the published model, which is taken if that is found.
    std::vector<NamedShot> shots;
  };

  fs::path file;
  std::string name;
  std::optional<int> version;  // Only the program's own have one.
  bool is_provisional = false;
  ivec2 size{960, 540};
  int start = 60;
  int lead_in = 30;
  int frames = 30;
  std::vector<Entry> scenes;

  // With fewer than four models, holding some out would leave too few on either side.
  bool splits_by_shot(const League& league) const;
  // Of a shot of a scene in that league, both by their index.
  Split split_of(const League& league, std::size_t scene, std::size_t shot) const;
};

// From a file, or the number of one of the program's own; with neither, the newest. Throws InputError.
Suite load_suite(const std::string& input, const std::vector<fs::path>& asset_dirs);

}  // namespace shadowlab
