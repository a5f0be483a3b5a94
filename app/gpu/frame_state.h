// The scene of this frame, and how it differs from that of the frame before. No GL.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "scene/scene.h"

namespace shadowlab {

struct SeenSurfaces;

// The pixel grid that a frame is drawn on.
struct Viewport {
  ivec2 image_size{0};  // What the user sees.
  ivec2 margin{0};      // Overscan on each side.

  ivec2 size() const { return image_size + 2 * margin; }
  // Half the grid's width and height in view space, one unit ahead.
  dvec2 half_extent(const Camera& camera) const {
    return camera.half_extent(image_size) * dvec2(size()) / dvec2(image_size);
  }
};

// Planes whose positive sides hold a volume.
using Planes = std::vector<dvec4>;

// A pyramid from `aim`, with these slopes along its x and y, cut off at two depths.
Planes frustum_planes(const Aim& aim, const dvec2& half_extent, double near, double far);
// What the camera sees between two depths. An orthographic one sees a box.
Planes frustum_planes(const Camera& camera, const dvec2& half_extent, double near, double far);
// False only if the box is surely outside.
bool may_touch(const Planes& planes, const Box& box);

class FrameState {
 public:
  explicit FrameState(Viewport grid) : viewport(grid) {}

  // Makes `next` the present. What moved is found by comparing it with the last one.
  void advance(Snapshot next);
  // The next frame will have no past.
  void forget() { has_past_ = false; }
  bool has_past() const { return has_past_; }

  // Whether the part's shadow changed in this frame: it moved, faded or appeared.
  bool moved(std::size_t part) const { return changed_at[part] == serial && !is_first; }
  // The same, in any of so many last frames.
  bool moved_within(std::size_t part, std::uint64_t frames) const {
    return changed_at[part] > first_serial_ && changed_at[part] + frames > serial;
  }
  // Whether it moved or appeared.
  bool displaced(std::size_t part) const { return displaced_[part]; }
  // The part a frame ago; as it is now, if it was not there.
  const Part& earlier(std::size_t part) const {
    return index_before_[part] < 0 ? now.parts[part] : before.parts[index_before_[part]];
  }

  Viewport viewport;
  Snapshot now;
  Snapshot before;           // The same as `now` in a first frame.
  std::uint64_t serial = 0;  // Counts every frame, across resets.
  int age = 0;               // Frames since a reset or a camera cut.
  bool is_first = true;
  bool camera_moved = false;
  bool any_part_moved = false;
  std::vector<std::uint64_t> changed_at;  // Per part: the serial of its last change.
  std::vector<std::uint32_t> visible;     // The parts that may be in view.
  std::vector<std::uint32_t> vacated;  // The parts of `before` that rested then, and have now moved or gone.
  std::vector<bool> light_moved;
  std::vector<int> light_age;  // Frames since a reset, a camera cut or a change of the light.
  // What the camera sees, once a technique has asked for a map in this frame; see maps/seen_surfaces.h.
  std::shared_ptr<const SeenSurfaces> seen;

 private:
  void match_parts();
  void recentre_parts();

  bool has_past_ = false;
  std::vector<std::int32_t> index_before_;  // -1 for a new part.
  std::vector<bool> displaced_;
  std::uint64_t first_serial_ = 0;  // Of the last first frame.
};

}  // namespace shadowlab
