#include "render/frame_state.h"

#include <algorithm>

namespace shadowlab {

Planes frustum_planes(const Aim& aim, const dvec2& half_extent, double near, double far) {
  Planes planes{{1, 0, half_extent.x, 0},  {-1, 0, half_extent.x, 0}, {0, 1, half_extent.y, 0},
                {0, -1, half_extent.y, 0}, {0, 0, 1, -near},          {0, 0, -1, far}};
  const dmat4 from_world = aim.from_world();
  for (dvec4& plane : planes) plane = plane * from_world;
  return planes;
}

bool may_touch(const Planes& planes, const Box& box) {
  return std::ranges::all_of(planes, [&](const dvec4& plane) { return farthest_along(plane, box) >= 0; });
}

void FrameState::advance(Snapshot next) {
  const std::size_t parts = next.parts.size();
  const std::size_t lights = next.lights.size();
  const bool follows = has_past_ && parts == now.parts.size() && lights == now.lights.size();
  was_moving_.assign(parts, false);
  for (std::size_t i = 0; follows && i < parts; ++i) was_moving_[i] = moved(i);
  is_first = !follows;
  has_past_ = true;
  ++serial;
  before = follows ? std::move(now) : Snapshot(next);
  now = std::move(next);

  camera_moved = !now.camera.same_view(before.camera);
  const bool restart = is_first || now.camera.cuts_from(before.camera);
  light_moved.resize(lights);
  light_age.resize(lights);
  for (std::size_t i = 0; i < lights; ++i) {
    light_moved[i] = !now.lights[i].same_shadows(before.lights[i]);
    light_age[i] = restart || light_moved[i] ? 0 : light_age[i] + 1;
  }

  const Planes frustum =
      frustum_planes(now.camera, viewport.half_extent(now.camera), now.camera.near, now.camera.far);
  changed_at.resize(parts);
  any_part_moved = false;
  visible.clear();
  for (std::uint32_t i = 0; i < parts; ++i) {
    if (is_first || !now.parts[i].same_pose(before.parts[i])) changed_at[i] = serial;
    any_part_moved = any_part_moved || moved(i);
    if (may_touch(frustum, now.parts[i].bounds)) visible.push_back(i);
  }
}

}  // namespace shadowlab
