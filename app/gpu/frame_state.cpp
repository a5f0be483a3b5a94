#include "gpu/frame_state.h"

#include <algorithm>
#include <utility>

#include "scene/recentred.h"

namespace shadowlab {

Planes frustum_planes(const Aim& aim, const dvec2& half_extent, double near, double far) {
  Planes planes{{1, 0, half_extent.x, 0},  {-1, 0, half_extent.x, 0}, {0, 1, half_extent.y, 0},
                {0, -1, half_extent.y, 0}, {0, 0, 1, -near},          {0, 0, -1, far}};
  const dmat4 from_world = aim.from_world();
  for (dvec4& plane : planes) plane = plane * from_world;
  return planes;
}

Planes frustum_planes(const Camera& camera, const dvec2& half_extent, double near, double far) {
  if (!camera.is_orthographic())
    return frustum_planes(static_cast<const Aim&>(camera), half_extent, near, far);
  Planes planes = frustum_planes(static_cast<const Aim&>(camera), dvec2(0), near, far);
  for (int side = 0; side < 4; ++side) planes[side].w += half_extent[side / 2];
  return planes;
}

bool may_touch(const Planes& planes, const Box& box) {
  return std::ranges::all_of(planes, [&](const dvec4& plane) { return farthest_along(plane, box) >= 0; });
}

void FrameState::match_parts() {
  const std::vector<std::uint64_t> changed_before =
      std::exchange(changed_at, std::vector(now.parts.size(), serial));
  index_before_.assign(now.parts.size(), -1);
  displaced_.assign(now.parts.size(), !is_first);
  vacated.clear();
  any_part_moved = false;
  if (is_first) return;
  std::size_t part = 0;
  std::size_t matches = 0;
  for (std::uint32_t old = 0; old < before.parts.size(); ++old) {
    const Part& earlier = before.parts[old];
    while (part < now.parts.size() && now.parts[part].key < earlier.key) ++part;
    if (part < now.parts.size() && now.parts[part].key == earlier.key) {
      ++matches;
      index_before_[part] = static_cast<std::int32_t>(old);
      displaced_[part] = !now.parts[part].same_pose(earlier);
      if (!displaced_[part] && now.parts[part].lod.visibility == earlier.lod.visibility) {
        changed_at[part] = changed_before[old];
        continue;
      }
    }
    any_part_moved = true;
    if (changed_before[old] + 1 != serial || changed_before[old] == first_serial_) vacated.push_back(old);
  }
  any_part_moved = any_part_moved || matches < now.parts.size();
}

void FrameState::recentre_parts() {
  // So a part is left as it is until it reaches 256 times as far as the camera looks, and is off by under
  // 1/30 of a pixel.
  constexpr double kFinestScales = 16;
  const double finest = kFinestScales * now.camera.scale();
  for (std::size_t i = 0; i < now.parts.size(); ++i)
    now.parts[i].recentred = recentre(now.parts[i], now.camera.position, finest, earlier(i).recentred);
}

void FrameState::advance(Snapshot next) {
  const std::size_t lights = next.lights.size();
  is_first = !has_past_ || lights != now.lights.size();
  has_past_ = true;
  ++serial;
  seen.reset();
  if (is_first) first_serial_ = serial;
  before = is_first ? Snapshot(next) : std::move(now);
  now = std::move(next);
  match_parts();
  recentre_parts();

  camera_moved = !now.camera.same_view(before.camera);
  const bool restart = is_first || now.camera.cuts_from(before.camera);
  age = restart ? 0 : age + 1;
  light_moved.resize(lights);
  light_age.resize(lights);
  for (std::size_t i = 0; i < lights; ++i) {
    light_moved[i] = !now.lights[i].same_shadows(before.lights[i]);
    if (!light_moved[i]) now.lights[i].aim_as(before.lights[i]);
    light_age[i] = restart || light_moved[i] ? 0 : light_age[i] + 1;
  }

  const Planes frustum =
      frustum_planes(now.camera, viewport.half_extent(now.camera), now.camera.near, now.camera.far);
  visible.clear();
  for (std::uint32_t i = 0; i < now.parts.size(); ++i) {
    if (may_touch(frustum, now.parts[i].bounds)) visible.push_back(i);
  }
}

}  // namespace shadowlab
