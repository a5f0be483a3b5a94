// The ranking's rule, on figures that are made up.
#include "report/ranking.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "base/sampling.h"

namespace shadowlab::test {
namespace {

using testing::ElementsAre;

Contest contest_on(std::size_t models) {
  Contest contest;
  for (std::size_t model = 0; model < models; ++model) contest.shots.push_back({model});
  return contest;
}

// The same in each of three repeats.
Contest::Setting setting_of(double cost, const std::vector<double>& errors) {
  Contest::Setting setting;
  for (const double error : errors)
    setting.push_back(Contest::Result{std::vector(3, CostPair{cost, 1}), error});
  return setting;
}

Contest::Setting even(double cost, double error, std::size_t shots = 6) {
  return setting_of(cost, std::vector(shots, error));
}

std::vector<std::array<int, 3>> ranks_of(const std::vector<Place>& places) {
  std::vector<std::array<int, 3>> ranks;
  for (const Place& place : places)
    ranks.push_back({static_cast<int>(place.entrant), place.rank_low, place.rank_high});
  return ranks;
}

TEST(Ranking, GoesByTheLeastErrorThatWasMeasuredWithinTheBudget) {
  Contest contest = contest_on(6);
  contest.entrants = {
      {even(5, 0.01)}, {even(0.4, 2), even(1, 1), even(1.9, 0.2)}, {even(0.9, 0.7)}, {even(1.5, 0.1)}};
  const std::vector<Place> places = rank_within(contest, 1);
  EXPECT_EQ(ranks_of(places), (std::vector<std::array<int, 3>>{{2, 1, 1}, {1, 2, 2}, {3, 3, 3}, {0, 4, 4}}));
  EXPECT_NEAR(places[0].figures.error, 0.7, 1e-12);
  EXPECT_EQ(places[1].setting, 1);
  EXPECT_TRUE(places[1].fits && !places[2].fits && !places[2].error_low);
  EXPECT_EQ(rank_within(contest, 0.5).front().entrant, 1);
  EXPECT_EQ(rank_within(contest, 2).front().entrant, 3);
}

TEST(Ranking, WeighsShots) {
  Contest contest = contest_on(2);
  contest.shots[0].weight = 3;
  EXPECT_NEAR(mean_of(contest, setting_of(1, {2, 1.0 / 8})).value_or(Tradeoff()).error, 1, 1e-12);
}

TEST(Ranking, RowsThatWinOnDifferentModelsShareARange) {
  Contest contest = contest_on(6);
  contest.entrants = {{setting_of(1, {0.5, 2, 0.5, 2, 0.5, 1.5})}, {even(1, 1)}, {even(1, 9)}};
  const std::vector<Place> places = rank_within(contest, 1);
  EXPECT_EQ(ranks_of(places), (std::vector<std::array<int, 3>>{{0, 1, 2}, {1, 1, 2}, {2, 3, 3}}));
  EXPECT_LT(places[0].error_low.value_or(9), 0.7);
  EXPECT_GT(places[0].error_high.value_or(0), 1.3);
}

TEST(Ranking, ManyShotsOfOneModelCountAsOneModel) {
  Contest contest = contest_on(12);
  contest.entrants = {{setting_of(1, {0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 1.1, 1.1})},
                      {even(1, 1, 12)}};
  EXPECT_EQ(rank_within(contest, 1).front().rank_high, 1);
  for (std::size_t shot = 0; shot < 10; ++shot) contest.shots[shot].unit = 0;
  EXPECT_EQ(rank_within(contest, 1).front().rank_high, 2);
}

TEST(Ranking, NoiseInTimeThatMayBreakTheBudgetWidensTheRange) {
  Contest contest = contest_on(6);
  contest.entrants = {{Contest::Setting(6, Contest::Result{{{0.7, 1}, {0.97, 1}, {1.3, 1}}, 0.1})},
                      {even(1, 1)}};
  const Place best = rank_within(contest, 1).front();
  EXPECT_EQ(best.entrant, 0);
  EXPECT_EQ(best.rank_high, 2);
  EXPECT_EQ(best.error_high, std::nullopt);
}

TEST(Ranking, TellsNothingApartWithFewRepeatsOrModels) {
  for (const std::size_t models : {2, 6}) {
    Contest contest = contest_on(models);
    contest.has_enough_repeats = models == 2;
    contest.entrants = {{even(1, 1, models)}, {even(1, 9, models)}};
    EXPECT_EQ(ranks_of(rank_within(contest, 1)), (std::vector<std::array<int, 3>>{{0, 1, 2}, {1, 1, 2}}));
  }
}

TEST(Ranking, SeldomTellsEqualTechniquesApart) {
  constexpr int kContests = 100;
  Random random(7);
  int told_apart = 0;
  for (int i = 0; i < kContests; ++i) {
    Contest contest = contest_on(7);
    for (int entrant = 0; entrant < 2; ++entrant) {
      std::vector<double> errors(contest.shots.size());
      std::ranges::generate(errors, [&] { return std::exp(random.between(-1, 1)); });
      contest.entrants.push_back({setting_of(1, errors)});
    }
    told_apart += rank_within(contest, 1).front().rank_high == 1 ? 1 : 0;
  }
  EXPECT_LE(told_apart, kContests / 10);
}

TEST(Ranking, NoOneGainsByLackingAShot) {
  Contest contest = contest_on(6);
  Contest::Setting lacking = even(1, 0.1);
  lacking.back().reset();
  contest.entrants = {{lacking}, {lacking, even(1, 2)}, {Contest::Setting(6)}};
  const std::vector<Place> places = rank_within(contest, 1);
  ASSERT_EQ(places.size(), 2);
  EXPECT_EQ(places[0].entrant, 1);
  EXPECT_THAT(whole_settings(contest.entrants[1]), ElementsAre(1));
}

}  // namespace
}  // namespace shadowlab::test
