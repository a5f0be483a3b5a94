#include "tuning/search.h"

#include <algorithm>
#include <functional>
#include <set>

#include "base/sampling.h"
#include "tuning/front.h"
#include "tuning/surrogate.h"

namespace shadowlab {
namespace {

constexpr double kTimeNoise = 0.06;
constexpr double kExactNoise = 0.005;  // Of a figure with none: room for what the surrogate cannot follow.

bool is_ok(const Tried& tried) {
  return tried.trial.status == Trial::Status::kOk;
}

std::optional<Setting> opening_move(const std::vector<Axis>& axes, const std::vector<Setting>& first,
                                    const std::vector<Tried>& history) {
  constexpr int kWalkSteps = 3;
  for (const Setting& setting : first) {
    if (std::ranges::count(history, setting, &Tried::setting) == 0) return setting;
  }
  for (int step = 0; step <= kWalkSteps; ++step) {
    Setting setting = first.front();
    for (std::size_t i = 0; i < axes.size(); ++i) {
      if (axes[i].is_effort) setting[i] = (step * (axes[i].size - 1) + kWalkSteps / 2) / kWalkSteps;
    }
    const auto tried = std::ranges::find(history, setting, &Tried::setting);
    if (tried == history.end()) return setting;
    // More effort would only go further over. It does lessen flicker, though.
    if (tried->trial.status == Trial::Status::kOverLimit && !tried->trial.message.ends_with("flicker")) break;
  }
  return std::nullopt;
}

// Every change of one axis of a parent, and random changes of a few.
std::set<Setting> candidates_near(const std::vector<Setting>& parents, const std::vector<Axis>& axes,
                                  Random random) {
  constexpr int kRandomCandidates = 600;
  constexpr int kMostChanges = 4;
  const auto below = [&](std::size_t count) {
    return static_cast<int>(random.next() * static_cast<double>(count));
  };
  std::set<Setting> candidates;
  for (const Setting& parent : parents) {
    for (std::size_t axis = 0; axis < axes.size(); ++axis) {
      Setting changed = parent;
      for (changed[axis] = 0; changed[axis] < axes[axis].size; ++changed[axis]) candidates.insert(changed);
    }
  }
  for (int i = 0; i < kRandomCandidates && !axes.empty(); ++i) {
    Setting changed = parents[below(parents.size())];
    for (int changes = 2 + below(kMostChanges - 1); changes > 0; --changes) {
      const int axis = below(axes.size());
      changed[axis] = below(axes[axis].size);
    }
    candidates.insert(changed);
  }
  return candidates;
}

using Figure = std::function<std::optional<double>(const Figures&)>;

// None if no trial has the figure. One that failed counts as the worst, which steers the search away.
std::optional<Surrogate> model_of(const Figure& figure, const std::vector<Axis>& axes,
                                  const std::vector<Tried>& history, double noise) {
  std::optional<double> worst;
  for (const Tried& tried : history) worst = std::max(worst, figure(tried.trial.figures));
  if (!worst) return std::nullopt;
  std::vector<Surrogate::Sample> samples;
  for (const auto& [setting, trial] : history) {
    const std::optional<double> value =
        trial.status == Trial::Status::kFailed ? worst : figure(trial.figures);
    if (value) samples.push_back({setting, *value});
  }
  return Surrogate(axes, std::move(samples), noise);
}

// What is expected of a setting, given the trials so far.
class Prospects {
 public:
  Prospects(const std::vector<Axis>& axes, const std::vector<Tried>& history, const Goal& goal)
      : cost_(model_of([&](const Figures& figures) { return goal.cost_of(figures); }, axes, history,
                       goal.cost_is_lookups ? kExactNoise : kTimeNoise)),
        error_(model_of(&Figures::rmse, axes, history, kExactNoise)) {
    const auto limit = [&](const Figure& figure, std::optional<double> most, double noise) {
      if (auto model = most ? model_of(figure, axes, history, noise) : std::nullopt)
        limits_.emplace_back(*model, *most);
    };
    limit(&Figures::shadow_ms, goal.most_ms, kTimeNoise);
    limit(&Figures::flicker, goal.most_flicker, kExactNoise);
    // A trial that was stopped at the limit on memory has no figure at all.
    limit(
        [&](const Figures& figures) {
          return figures.shadow_ms || figures.lookups ? figures.memory_mb : 2 * goal.most_mb;
        },
        goal.most_mb, kTimeNoise);

    std::vector<Tradeoff> points;
    std::vector<Setting> settings;
    for (const Tried& tried : history) {
      if (!is_ok(tried)) continue;
      points.push_back({goal.cost_of(tried.trial.figures).value_or(0), tried.trial.figures.rmse.value_or(0)});
      settings.push_back(tried.setting);
    }
    for (const std::size_t index : pareto_front(points)) {
      front_.push_back(points[index]);
      parents_.push_back(settings[index]);
    }
  }

  // The settings on the front.
  const std::vector<Setting>& parents() const { return parents_; }

  double gain(const Setting& setting, const Tradeoff& room) const {
    constexpr std::array kSextiles{-1.38, -0.67, -0.21, 0.21, 0.67, 1.38};  // Of the normal distribution.
    double chance = 1;
    for (const auto& [model, most] : limits_) {
      const Surrogate::Guess guess = model.guess(setting);
      chance *= 0.5 * std::erfc((guess.log_mean - safe_log(most)) /
                                (std::numbers::sqrt2 * (guess.log_deviation + kExactNoise)));
    }
    if (front_.empty() || !cost_ || !error_) return chance;
    const Tradeoff worst{room.cost * front_.back().cost, room.error * front_.front().error};
    const Surrogate::Guess cost = cost_->guess(setting);
    const Surrogate::Guess error = error_->guess(setting);
    double area = 0;
    for (const double x : kSextiles) {
      for (const double y : kSextiles) area += area_gained(front_, {cost.at(x), error.at(y)}, worst);
    }
    // Where nothing promises a gain, the least known is worth most.
    constexpr double kCuriosity = 1e-6;
    return chance * (area + kCuriosity * error.log_deviation);
  }

 private:
  std::optional<Surrogate> cost_;
  std::optional<Surrogate> error_;
  std::vector<std::pair<Surrogate, double>> limits_;
  std::vector<Tradeoff> front_;
  std::vector<Setting> parents_;
};

}  // namespace

std::optional<Setting> next_setting(const std::vector<Axis>& axes, const std::vector<Setting>& first,
                                    const std::vector<Tried>& history, const Goal& goal, std::uint32_t seed) {
  if (std::optional<Setting> opening = opening_move(axes, first, history)) return opening;
  const Prospects prospects(axes, history, goal);
  std::vector<Setting> all;
  for (const Tried& tried : history) all.push_back(tried.setting);
  // The area that counts reaches beyond the front's ends, so that lengthening it is a gain too. Now and then
  // it reaches so far that the least error counts most, whatever it costs.
  constexpr std::size_t kTrialsPerReach = 4;
  const Tradeoff room{history.size() % kTrialsPerReach == 0 ? 1e6 : 2, 1.15};
  constexpr std::uint32_t kStreamsPerSeed = 10007;
  const Random random(seed * kStreamsPerSeed + static_cast<std::uint32_t>(history.size()));
  for (const std::vector<Setting>& parents : {prospects.parents(), all}) {
    if (parents.empty()) continue;
    std::set<Setting> candidates = candidates_near(parents, axes, random);
    for (const Setting& tried : all) candidates.erase(tried);
    std::pair<double, std::optional<Setting>> best(-1, std::nullopt);
    for (const Setting& candidate : candidates) {
      if (const double gain = prospects.gain(candidate, room); gain > best.first) best = {gain, candidate};
    }
    if (best.second) return best.second;
  }
  return std::nullopt;
}

}  // namespace shadowlab
