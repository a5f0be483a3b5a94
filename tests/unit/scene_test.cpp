// Keys, transforms, shapes and the detection of movement.
#include <gmock/gmock.h>

#include "gpu/frame_state.h"
#include "maps/polytope.h"
#include "scene/shapes.h"
#include "tests/support/stage.h"

namespace shadowlab::test {
namespace {

MATCHER_P(IsAt, expected, "") {
  *result_listener << arg.x << ", " << arg.y << ", " << arg.z;
  return glm::distance(arg, expected) < 1e-9;
}

Track<double> track_of(std::vector<Track<double>::Key> keys, Interpolation interpolation, bool loop = false) {
  Track<double> track;
  track.keys = std::move(keys);
  track.interpolation = interpolation;
  track.loop = loop;
  return track;
}

TEST(Track, InterpolatesHoldsStepsAndLoops) {
  const std::vector<Track<double>::Key> keys{{1, 10}, {3, 20}};
  EXPECT_EQ(track_of(keys, Interpolation::kLinear).at(0), 10);
  EXPECT_EQ(track_of(keys, Interpolation::kLinear).at(1.5), 12.5);
  EXPECT_EQ(track_of(keys, Interpolation::kLinear).at(9), 20);
  EXPECT_EQ(track_of(keys, Interpolation::kStep).at(2.9), 10);
  EXPECT_EQ(track_of(keys, Interpolation::kLinear, true).at(5.5), 12.5);
}

TEST(Track, SplineFollowsAParabolaBetweenInnerKeys) {
  const auto track = track_of({{0, 0}, {1, 1}, {2, 4}, {3, 9}}, Interpolation::kSpline);
  for (const double t : {1.0, 1.25, 1.5, 1.9}) EXPECT_NEAR(track.at(t), t * t, 1e-12);
}

TEST(Track, ClosedSplineHasNoKinkAtItsSeam) {
  const auto track = track_of({{0, 0}, {1, 3}, {2, -1}, {3, 0}}, Interpolation::kSpline, true);
  EXPECT_NEAR(track.at(1e-6) / 1e-6, -track.at(3 - 1e-6) / 1e-6, 1e-4);
}

TEST(Scene, ScalesThenTurnsAboutXThenYThenZThenMoves) {
  const Scene scene =
      make_scene(kCamera, kPanel,
                 R"({"shape": "box", "scale": [1, 2, 1], "rotation": [90, 90, 90], "position": [10, 0, 0]})");
  // (0, 1, 0) -> (0, 2, 0) -> (0, 0, 2) -> (2, 0, 0) -> (0, 2, 0); and (1, 0, 0) -> (0, 0, -1).
  const dmat4 to_world = scene.at(0).parts[0].to_world;
  EXPECT_THAT(transform_point(to_world, {0, 1, 0}), IsAt(dvec3(10, 2, 0)));
  EXPECT_THAT(transform_point(to_world, {1, 0, 0}), IsAt(dvec3(10, 0, -1)));
}

TEST(Scene, GroupsAndRepeatsPlaceTheirChildren) {
  const Scene scene = make_scene(kCamera, kPanel, R"({"position": [0, 5, 0], "children": [
      {"children": [{"shape": "box"}], "position": [1, 0, 0], "repeat": {"count": 3, "rotation": [0, 90, 0]}}]})");
  const std::vector<Part> parts = scene.at(0).parts;
  ASSERT_EQ(parts.size(), 3U);
  EXPECT_THAT(parts[1].bounds.centre(), IsAt(dvec3(0, 5, -1)));
  EXPECT_THAT(parts[2].bounds.centre(), IsAt(dvec3(-1, 5, 0)));
  EXPECT_EQ(parts[2].object, 3U);
}

TEST(Light, AlongItsUpPicksAnother) {
  const dmat3 axes = Aim{{0, 8, 0}, {0, 0, 0}}.axes();
  EXPECT_THAT(axes[2], IsAt(dvec3(0, -1, 0)));
  EXPECT_THAT(glm::cross(axes[2], axes[1]), IsAt(axes[0]));
  EXPECT_NEAR(glm::length(axes[0]), 1, 1e-12);
}

TEST(Light, HasTheSameShadowsHoweverItIsWritten) {
  const auto changed = [](LightType type, const Aim& aim) {
    const Light before{{{0, 4, 0}, {1, 0, 0}}, type};
    Light now{aim, type};
    if (!now.same_shadows(before)) return true;
    const double strength = now.strength();
    now.aim_as(before);
    EXPECT_EQ(now.from_world(), before.from_world());
    EXPECT_DOUBLE_EQ(now.strength(), strength);
    return false;
  };
  EXPECT_FALSE(changed(LightType::kDirectional, {{0.1, 4.7, 0.3}, {1.1, 0.7, 0.3}}));
  EXPECT_TRUE(changed(LightType::kDirectional, {{0, 4, 0}, {1.001, 0, 0}}));
  EXPECT_FALSE(changed(LightType::kPoint, {{0, 4, 0}, {5, 5, 5}}));
  EXPECT_TRUE(changed(LightType::kPoint, {{0, 4.00001, 0}, {1, 0, 0}}));
  EXPECT_FALSE(changed(LightType::kDisk, {{0, 4, 0}, {3, -8, 0}, {0, 0, 1}}));
  EXPECT_TRUE(changed(LightType::kSpot, {{0, 4, 0}, {2, 0, 0}}));
  EXPECT_FALSE(changed(LightType::kRect, {{0, 4, 0}, {3, -8, 0}}));
  EXPECT_TRUE(changed(LightType::kRect, {{0, 4, 0}, {1, 0, 0}, {0, 0, 1}}));
}

TEST(Shapes, HaveTheAreaOfTheirSolidAndFitTheUnitCube) {
  const std::map<Shape, double> areas{{Shape::kPlane, 1},
                                      {Shape::kBox, 6},
                                      {Shape::kSphere, kPi},
                                      {Shape::kCylinder, 1.5 * kPi},
                                      {Shape::kCone, kPi / 4 * (1 + std::sqrt(5))},
                                      {Shape::kTorus, 4 * kPi * kPi * 0.4 * 0.1}};
  for (std::size_t i = 0; i < shape_names().size(); ++i) {
    const Mesh mesh = make_shape({.shape = static_cast<Shape>(i), .segments = 256});
    const Box& bounds = mesh.vertices.bounds;
    EXPECT_EQ(bounds.intersection({dvec3(-0.5), dvec3(0.5)}), bounds) << shape_names()[i];
    if (!areas.contains(static_cast<Shape>(i))) continue;
    double area = 0;
    const std::vector<vec3>& p = mesh.vertices.positions;
    for (const uvec3& t : mesh.triangles)
      area += glm::length(glm::cross(p[t.y] - p[t.x], p[t.z] - p[t.x])) / 2;
    EXPECT_NEAR(area, areas.at(static_cast<Shape>(i)), 0.002) << shape_names()[i];
  }
}

TEST(FrameState, FindsWhatMovesByItself) {
  const Scene scene =
      make_scene(kCamera, kPanel, kFloor + R"(, {"shape": "box", "interpolation": "spline", "keys": [
      {"time": 0, "position": [0.1, 0, 0]}, {"time": 2, "position": [0.1, 0, 0]}, {"time": 4, "position": [1, 0, 0]}]})");
  FrameState state({kSize});
  std::string moved;
  std::string started;
  for (int second = 0; second < 7; ++second) {
    state.advance(scene.at(second));
    EXPECT_FALSE(state.moved(0) || state.camera_moved || state.light_moved[0]);
    moved += state.moved(1) ? 'x' : '.';
    started += state.vacated.empty() ? '.' : 'x';
  }
  EXPECT_EQ(moved, "...xx..");
  EXPECT_EQ(started, "...x...");
}

TEST(Mesh, ATubeIsOpenThoughItsAreasCancel) {
  Mesh box = *make_scene(kCamera, kPanel, R"({"shape": "box"})").objects[0].model->surfaces[0].mesh;
  EXPECT_EQ(box.orientation(), 1);
  box.triangles.resize(8);
  EXPECT_EQ(box.orientation(), 0);
}

TEST(Polytope, ClipsABoxToACornerAndToAnInnerSolid) {
  const auto bounds_of = [](const std::vector<dvec4>& planes) {
    Box bounds;
    for (const dvec3& point : clip_box({dvec3(0), dvec3(10)}, planes)) bounds.add(point);
    return bounds;
  };
  EXPECT_THAT(bounds_of({{-1, -1, -1, 3}}).max, IsAt(dvec3(3)));
  const Box inner = bounds_of({{1, 0, 0, -4}, {0, 1, 0, -4}, {0, 0, 1, -4}, {-1, -1, -1, 14}});
  EXPECT_THAT(inner.min, IsAt(dvec3(4)));
  EXPECT_THAT(inner.max, IsAt(dvec3(6)));
  EXPECT_TRUE(bounds_of({{1, 0, 0, -11}}).empty());
}

}  // namespace
}  // namespace shadowlab::test
