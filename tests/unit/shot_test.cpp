// Shots' cameras and lights, and the suite that they make up.
#include "experiment/shot.h"

#include <gtest/gtest.h>

#include <set>

#include "import/scene_reader.h"
#include "tuning/suite_shots.h"
#include "tuning/tuned_front.h"

namespace shadowlab::test {
namespace {

constexpr int kAnchor = 60;

Scene filmed_as(const std::string& kind, double metre = 1) {
  Scene scene = load_scene(find_scene("stage", {}), {});
  Shot shot = shot_of(*std::ranges::find(shot_kinds(), kind, &ShotKind::name), kAnchor);
  shot.metre = metre;
  film(scene, shot, 0, 2 * kAnchor);
  return scene;
}

// Of the turn about Y from one aim to the next, to the left.
double degrees_between(const Aim& from, const Aim& to) {
  const auto bearing = [](const Aim& aim) { return std::atan2(aim.axes()[2].x, aim.axes()[2].z); };
  return std::remainder(glm::degrees(bearing(to) - bearing(from)), 360);
}

TEST(Shot, KeepsItsPaceInEveryFrameFromTheFirst) {
  for (const auto& [kind, speed, turn] :
       {std::tuple("rest", 0.0, 0.0), std::tuple("walk", 1.4, 20.0), std::tuple("play", 3.5, 90.0)}) {
    const Scene scene = filmed_as(kind, 100);
    EXPECT_EQ(scene.camera.at(scene.time_of(kAnchor)).position, dvec3(0, 4.2, 7.5));
    for (int frame = 1; frame <= 2 * kAnchor; ++frame) {
      const Camera before = scene.camera.at(scene.time_of(frame - 1));
      const Camera now = scene.camera.at(scene.time_of(frame));
      EXPECT_NEAR(glm::distance(before.position, now.position) * scene.fps / 100, speed, 1e-3);
      EXPECT_NEAR(degrees_between(before, now) * scene.fps, turn, 1e-6);
      EXPECT_GE(glm::dot(now.position - before.position, now.axes()[2]), 0);
    }
  }
}

TEST(Shot, CutsInItsOwnFrameAlone) {
  const Scene scene = filmed_as("cut");
  for (int frame = 1; frame <= 2 * kAnchor; ++frame) {
    EXPECT_EQ(scene.camera.at(scene.time_of(frame)).cuts_from(scene.camera.at(scene.time_of(frame - 1))),
              frame == kAnchor);
  }
}

TEST(Shot, SwingsLightsAboutTheirTargets) {
  const Scene scene = filmed_as("light");
  const Light now = scene.lights[0].at(scene.time_of(kAnchor));
  const Light later = scene.lights[0].at(scene.time_of(kAnchor) + 1);
  EXPECT_EQ(now.position, dvec3(-6, 7, 3));
  EXPECT_NEAR(degrees_between(now, later), 20, 1e-9);
  EXPECT_NEAR(later.distance(), now.distance(), 1e-9);
}

TEST(Shot, HardLightsHaveNoExtent) {
  for (const char* name : {"stage", "lamp", "courtyard"}) {
    Scene scene = load_scene(find_scene(name, {}), {});
    const Light soft = scene.lights[0].at(0);
    harden_lights(scene);
    for (const SceneLight& light : scene.lights) EXPECT_EQ(light.at(0).half_extent(), dvec2(0)) << name;
    EXPECT_EQ(scene.lights[0].at(0).strength(), soft.strength());
  }
}

TEST(Suite, HasEveryKindOfShotOnBothSidesAndNoModel) {
  const Suite suite = load_suite("", {});
  for (const League& league : all_leagues()) {
    EXPECT_FALSE(suite.splits_by_shot(league));
    std::map<Split, std::set<std::string>> kinds;
    std::map<std::string, std::set<Split>> sides;
    for (std::size_t scene = 0; scene < suite.scenes.size(); ++scene) {
      for (std::size_t shot = 0; shot < suite.scenes[scene].shots.size(); ++shot) {
        const Split split = suite.split_of(league, scene, shot);
        kinds[split].insert(suite.scenes[scene].shots[shot].name);
        sides[suite.scenes[scene].model].insert(split);
      }
    }
    EXPECT_EQ(kinds.size(), 2);
    for (const auto& [split, own] : kinds) EXPECT_EQ(own.size(), shot_kinds().size());
    for (const auto& [model, own] : sides) EXPECT_EQ(own.size(), 1) << model;
  }
}

TEST(Suite, ScoresSeveralFramesAndTheLast) {
  for (int frames = 1; frames < 70; ++frames) {
    const Config::Reference reference = spread_reference(frames, 1);
    int scored = 0;
    for (int frame = 0; frame < frames; ++frame) scored += reference.scores(frame) ? 1 : 0;
    EXPECT_EQ(scored, std::clamp(frames / 2, 1, 5));
    EXPECT_TRUE(reference.scores(frames - 1) && reference.scores(0) == (frames == 1));
  }
}

TEST(Suite, TheShippedFrontsOfALeagueWereTunedAlikeAndRepeatNoSetting) {
  for (const League& league : all_leagues()) {
    std::set<std::string> tunings;
    for (const TechniqueInfo* technique : all_techniques()) {
      if (std::ranges::count(technique->leagues, league.name) == 0) continue;
      const TunedFront front = find_front(*technique, league.name, {});
      if (front.trials > 0) tunings.insert(front.tuning);
      for (const TechniqueSpec& setting : front.settings) {
        EXPECT_EQ(std::ranges::count_if(front.settings,
                                        [&](const auto& other) { return same_setting(setting, other); }),
                  1);
      }
    }
    EXPECT_EQ(tunings.size(), 1) << league.name;
  }
}

}  // namespace
}  // namespace shadowlab::test
