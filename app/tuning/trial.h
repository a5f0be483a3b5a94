// What trying one setting gave, and what a user asks of one.
#pragma once

#include <optional>
#include <string>

namespace shadowlab {

// Over several scenes, the weighted geometric means, and the most memory. What was not measured is missing.
struct Figures {
  std::optional<double> shadow_ms;  // Or shadow_cpu_ms, if that is greater.
  std::optional<double> lookups;
  std::optional<double> rmse;
  std::optional<double> rmse_lit;
  std::optional<double> flicker;
  std::optional<double> memory_mb;
  std::optional<double> rmse_worst;
};

struct Goal {
  bool cost_is_lookups = false;
  std::optional<double> most_ms;
  std::optional<double> most_flicker;
  double most_mb = 1024;

  std::optional<double> cost_of(const Figures& figures) const {
    return cost_is_lookups ? figures.lookups : figures.shadow_ms;
  }
  // The limit that they break, in words; empty if none.
  std::string broken_by(const Figures& figures) const {
    if (most_ms && figures.shadow_ms > most_ms) return "over the limit on time";
    if (most_flicker && figures.flicker > most_flicker) return "over the limit on flicker";
    return figures.memory_mb > most_mb ? "over the limit on memory" : "";
  }
};

struct Trial {
  enum class Status { kOk, kOverLimit, kFailed };

  std::string spec;
  Figures figures;
  Status status = Status::kOk;
  std::string message;  // Unless it is ok, why.
};

}  // namespace shadowlab
