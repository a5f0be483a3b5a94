// What the manifest of a bench says of its suite; tuning/bench.cpp writes it.
#pragma once

#include <map>

#include "results/manifest.h"

namespace shadowlab {

struct SuiteRecord {
  struct Shot {
    std::string league;
    std::string scene;
    std::string model;
    std::string shot;
    std::string kind;
    double weight = 1;
    std::string conversion;
  };
  struct Tuning {
    int trials = 0;
    std::string tuning;
  };
  struct League {
    std::string name;
    std::string question;
    std::string yardstick;
    bool splits_by_shot = false;
    std::map<std::string, Tuning> techniques;
  };

  // A result from before there were leagues has one, "all", in which each scene is one shot. Throws
  // InputError.
  explicit SuiteRecord(const Manifest& manifest);

  std::string title() const { return is_provisional ? name + " (provisional)" : name; }

  std::string name;
  std::optional<int> version;
  bool is_provisional = false;
  std::string split;  // "test", "train", "all" or "quick".
  std::map<std::string, std::string> skipped;
  std::vector<Shot> shots;  // One for each of the plan's scenes.
  std::vector<League> leagues;
};

}  // namespace shadowlab
