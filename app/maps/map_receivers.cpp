#include "maps/map_receivers.h"

#include <algorithm>
#include <cmath>

#include "maps/polytope.h"

namespace shadowlab {
namespace {

bool follows_camera(Fit fit, const MapRegion& region) {
  return fit != Fit::kScene || region.warped || region.paged || !region.depths.empty();
}

// The sides of the light's cone, or of a cube's face.
Planes cone_planes(const Light& light, const MapRegion& region) {
  Planes planes;
  if (light.has_cone()) planes = frustum_planes(light, dvec2(std::tan(glm::radians(light.fov) / 2)), 0, 0);
  planes.resize(std::min<std::size_t>(planes.size(), 4));
  if (region.lit_side) planes.push_back(*region.lit_side);
  for (dvec4& plane : planes) plane /= glm::length(dvec3(plane));
  return planes;
}

// Around the part of a patch that is in the region.
Box reach_of(const Patch& patch, const MapProjection& space, const Planes& cone, const Bounds<1>& depths) {
  const auto& [near, far] = patch.ends;
  double first = 0;
  double last = 1;
  // Keeps the stretch on which a value that is linear along the patch is positive.
  const auto clip = [&](double at_near, double at_far) {
    if (at_near < 0 && at_far < 0) last = -1;
    if (at_near < 0 && at_far >= 0) first = std::max(first, at_near / (at_near - at_far));
    if (at_near >= 0 && at_far < 0) last = std::min(last, at_near / (at_near - at_far));
  };
  for (const dvec4& plane : cone)
    clip(glm::dot(plane, dvec4(near.centre, 1)) + near.radius,
         glm::dot(plane, dvec4(far.centre, 1)) + far.radius);
  if (!depths.empty()) {
    clip(near.depth + near.radius - depths.min.x, far.depth + far.radius - depths.min.x);
    clip(depths.max.x - near.depth + near.radius, depths.max.x - far.depth + far.radius);
  }
  Box reach;
  if (first > last) return reach;
  for (const double share : {first, last}) {
    const dvec3 centre = transform_point(space.from_world, glm::mix(near.centre, far.centre, share));
    const Box ball = Box{centre, centre}.padded(dvec3(glm::mix(near.radius, far.radius, share)));
    if (!space.perspective) {
      reach.add(ball);
    } else if (ball.min.z <= 0) {
      reach.add(Box{{-kInfinity, -kInfinity, ball.min.z}, {kInfinity, kInfinity, ball.max.z}});
    } else {
      for (const double depth : {ball.min.z, ball.max.z})
        reach.add(Box{{dvec2(ball.min) / depth, depth}, {dvec2(ball.max) / depth, depth}});
    }
  }
  return reach;
}

}  // namespace

const SeenSurfaces* seen_in(const FrameState& state) {
  return state.seen && !state.seen->patches.empty() ? state.seen.get() : nullptr;
}

Planes window_planes(const Rect& window, const MapProjection& space) {
  const dvec4 w = space.perspective ? dvec4(0, 0, 1, 0) : dvec4(0, 0, 0, 1);
  Planes planes;
  for (int axis = 0; axis < 2; ++axis) {
    planes.push_back((dmat4(1)[axis] - window.min[axis] * w) * space.from_world);
    planes.push_back((window.max[axis] * w - dmat4(1)[axis]) * space.from_world);
  }
  return planes;
}

std::vector<dvec3> receiver_corners(const FrameState& state, const Light& light, Fit fit,
                                    const MapRegion& region, Planes planes) {
  using Depth = Bounds<1>::Point;
  const Camera& camera = state.now.camera;
  Box world = state.now.bounds;
  if (follows_camera(fit, region)) {
    world = {};
    for (const std::uint32_t part : state.visible) world.add(state.now.parts[part].bounds);
    Bounds<1> depths{Depth(camera.near), Depth(camera.far)};
    if (const SeenSurfaces* seen = seen_in(state))
      depths = depths.intersection(
          {Depth(round_up(seen->depths.min.x, 4) / 2), Depth(round_up(seen->depths.max.x * 1.05, 4))});
    if (!region.depths.empty()) depths = depths.intersection(region.depths);
    if (depths.empty()) return {};
    const Planes view =
        frustum_planes(camera, state.viewport.half_extent(camera), depths.min.x, depths.max.x);
    planes.insert(planes.begin(), view.begin(), view.end());
  }
  if (world.empty()) return {};
  const Planes cone = cone_planes(light, region);
  planes.insert(planes.end(), cone.begin(), cone.end());
  std::vector<dvec3> solid = clip_box(world, planes);
  if (!light.has_cone()) return solid;
  // The cone's tip has no window coordinates, and is cut off.
  constexpr double kTipShare = 1e-6;
  const dvec4 depth = dvec4(0, 0, 1, 0) * light.from_world();
  Bounds<1> depths;
  for (const dvec3& corner : solid) depths.add(Depth(glm::dot(depth, dvec4(corner, 1))));
  if (!(depths.max.x > 0)) return {};
  if (depths.min.x > kTipShare * depths.max.x) return solid;
  planes.push_back(depth - dvec4(0, 0, 0, kTipShare * depths.max.x));
  return clip_box(world, planes);
}

Receivers::Receivers(const FrameState& state, const Light& light, const MapProjection& space, Fit fit,
                     const MapRegion& region) {
  Box solid;
  for (const dvec3& corner : receiver_corners(state, light, fit, region)) {
    const dvec3 point = transform_point(space.from_world, corner);
    solid.add(dvec3(space.window(point), point.z));
  }
  if (solid.empty()) return;
  const auto add = [&](const Box& box, const Patch* patch) {
    if (box.empty()) return;
    if (reaches.size() % kGroup == 0) groups.emplace_back();
    reaches.push_back({box, patch});
    groups.back().add(box);
    bounds.add(box);
  };
  const SeenSurfaces* seen = follows_camera(fit, region) ? seen_in(state) : nullptr;
  if (seen == nullptr) {
    add(solid, nullptr);
    return;
  }
  const Planes cone = cone_planes(light, region);
  for (const Patch& patch : seen->patches)
    add(reach_of(patch, space, cone, region.depths).intersection(solid), &patch);
}

}  // namespace shadowlab
