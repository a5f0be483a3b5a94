// Fronts and the search, on figures that are made up.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <set>

#include "technique/presets.h"
#include "tuning/front.h"
#include "tuning/search.h"

namespace shadowlab::test {
namespace {

using testing::ElementsAre;

TEST(Front, KeepsWhatNothingBeatsInBoth) {
  const std::vector<Tradeoff> points{{4, 1}, {1, 4}, {2.1, 3}, {2, 2}, {2, 2}, {8, 1}};
  EXPECT_THAT(pareto_front(points), ElementsAre(1, 3, 0));
  EXPECT_THAT(pareto_front(points, 1.1), ElementsAre(1, 3, 4, 2, 0));
}

TEST(Front, IsReadBetweenItsPointsAndNeverBeyond) {
  const std::vector<Tradeoff> front{{1, 0.4}, {4, 0.1}};
  EXPECT_NEAR(cost_at_error(front, 0.2).value_or(0), 2, 1e-12);
  EXPECT_NEAR(error_at_cost(front, 2).value_or(0), 0.2, 1e-12);
  EXPECT_EQ(cost_at_error(front, 0.9), 1);
  EXPECT_EQ(error_at_cost(front, 9), 0.1);
  EXPECT_EQ(cost_at_error(front, 0.09), std::nullopt);
  EXPECT_EQ(error_at_cost(front, 0.9), std::nullopt);
}

TEST(Front, AreaGainedIsWhatOnlyTheNewPointDominates) {
  const std::vector<Tradeoff> front{{1, 4}, {4, 1}};
  EXPECT_NEAR(area_gained(front, {2, 2}, {8, 8}), std::pow(std::log(2), 2), 1e-12);
  EXPECT_NEAR(area_gained({}, {2, 2}, {8, 8}), std::pow(std::log(4), 2), 1e-12);
  EXPECT_EQ(area_gained(front, {5, 2}, {8, 8}), 0);
}

TEST(Front, PresetsSpanItButForEndsThatGainNothing) {
  const std::vector<Tradeoff> front{{1, 0.9}, {1.05, 0.5}, {2, 0.4},   {3, 0.35},
                                    {4, 0.3}, {8, 0.2},    {50, 0.199}};
  EXPECT_THAT(spread_presets(front), ElementsAre(1, 2, 4, 5));
  EXPECT_THAT(spread_presets({{1, 1}}), ElementsAre(0, 0, 0, 0));
}

TEST(Front, KeepsOnePointOfThoseThatAreNearlyTheSame) {
  EXPECT_THAT(distinct_points({{1, 0.9}, {1.15, 0.5}, {1.25, 0.45}, {2, 0.449}, {3, 0.3}}),
              ElementsAre(1, 2, 4));
}

// Two efforts, a number that is best at 3, a choice of which only 2 helps, and one that does nothing.
const std::vector<Axis> kMadeUpAxes{{8, true, true}, {8, true, true}, {5, true, false}, {3}, {4}};

Trial made_up_trial(const Setting& at) {
  const double error =
      (1.0 / (1 + at[0]) + 0.2 / (1 + at[1])) * (1 + 0.2 * std::abs(at[2] - 3)) * (at[3] == 2 ? 0.7 : 1);
  return {"", {.shadow_ms = 2.0 + at[0] + at[1] * at[1], .rmse = error, .memory_mb = 1}};
}

std::vector<Tried> search_made_up(int trials, const Goal& goal, std::uint32_t seed) {
  std::vector<Tried> history;
  while (std::ssize(history) < trials) {
    const Setting next =
        next_setting(kMadeUpAxes, {{3, 3, 0, 0, 0}}, history, goal, seed).value_or(Setting(5));
    Trial trial = made_up_trial(next);
    trial.message = goal.broken_by(trial.figures);
    if (!trial.message.empty()) trial.status = Trial::Status::kOverLimit;
    history.push_back({next, trial});
  }
  return history;
}

TEST(Search, ComesNearTheTrueFrontInAHundredthOfTheSettings) {
  for (const std::uint32_t seed : {0U, 1U, 2U}) {
    std::vector<Tradeoff> points;
    std::set<Setting> distinct;
    for (const auto& [setting, trial] : search_made_up(38, {}, seed)) {
      points.push_back({trial.figures.shadow_ms.value_or(0), trial.figures.rmse.value_or(0)});
      distinct.insert(setting);
    }
    EXPECT_EQ(distinct.size(), points.size());
    const std::vector<Tradeoff> front = pick(points, pareto_front(points));
    for (const Setting& best : {Setting{2, 0, 3, 2, 0}, Setting{7, 2, 3, 2, 0}, Setting{7, 7, 3, 2, 0}}) {
      const Figures figures = made_up_trial(best).figures;
      EXPECT_LT(error_at_cost(front, figures.shadow_ms.value_or(0)).value_or(9),
                1.1 * figures.rmse.value_or(0));
    }
  }
}

TEST(Search, SpendsFewTrialsBeyondALimit) {
  const std::vector<Tried> history = search_made_up(30, {.most_ms = 12}, 0);
  EXPECT_LE(std::ranges::count_if(
                history, [](const Tried& tried) { return tried.trial.status != Trial::Status::kOk; }),
            8);
}

TEST(Search, EndsWhenEverySettingIsTried) {
  std::vector<Tried> history;
  while (const std::optional<Setting> next = next_setting({{3}}, {Setting{1}}, history, {}, 0))
    history.push_back({*next, {"", {}, Trial::Status::kFailed}});
  EXPECT_EQ(history.size(), 3);
}

TEST(Search, TriesTheGivenSettingsFirst) {
  const std::vector<Setting> first{{3, 3, 0, 0, 0}, {1, 6, 2, 1, 3}};
  EXPECT_EQ(next_setting(kMadeUpAxes, first, {{first[0], made_up_trial(first[0])}}, {}, 0), first[1]);
}

TEST(Search, HoldsWhatTheSpecGives) {
  const SearchSpace space(TechniqueSpec::parse("pcss:map_size=300,filter_samples=32"));
  Setting last;
  for (const Axis& axis : space.axes()) last.push_back(axis.size - 1);
  const TechniqueSpec spec = space.spec_of(last);
  EXPECT_EQ(spec.value("map_size"), ParamValue(300));
  EXPECT_EQ(spec.value("filter_samples"), ParamValue(32));
  EXPECT_EQ(spec.value("blocker_samples"), ParamValue(128));
  EXPECT_EQ(space.setting_of(TechniqueSpec::parse(spec.text())), last);
}

TEST(Presets, EveryShadowTechniqueHasFourWhichOtherValuesOverride) {
  for (const TechniqueInfo* technique : all_techniques()) {
    const std::vector<TechniqueSpec> presets = presets_of(*technique);
    ASSERT_EQ(presets.size(), technique->create ? 4 : 0) << technique->name;
    if (presets.empty()) continue;
    ParamValues low = presets.front().values();
    ParamValues ultra = presets.back().values();
    low.erase("preset");
    ultra.erase("preset");
    EXPECT_NE(low, ultra) << technique->name;
  }
  for (const char* text : {"pcss:preset=ultra,map_size=300", "pcss:map_size=300,preset=ULTRA"}) {
    ParamValues expected = TechniqueSpec::parse("pcss:preset=ultra").values();
    expected["map_size"] = 300;
    EXPECT_EQ(TechniqueSpec::parse(text).values(), expected);
  }
  EXPECT_TRUE(TechniqueSpec::parse("pcss").values().empty());
}

}  // namespace
}  // namespace shadowlab::test
