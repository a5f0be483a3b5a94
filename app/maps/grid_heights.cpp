#include "maps/grid_heights.h"
#include "gpu/device.h"

namespace shadowlab::grid {

void HeightMaps::start(const Layer& frame, const Volume& volume, int grid,
                       std::span<const std::uint32_t> parts) {
  volume_ = volume;
  grid_ = grid;
  drawn_ = 0;
  if (std::ssize(layers_) < count()) {
    heights_ = gl::Texture::array(ivec2(size_), GL_DEPTH_COMPONENT32F, count());
    layers_.clear();
    for (int layer = 0; layer < count(); ++layer) layers_.push_back(heights_.layer_view(layer));
  }
  draw_next(frame, parts);
}

void HeightMaps::draw_next(const Layer& frame, std::span<const std::uint32_t> parts) {
  draw(frame, drawn_++, parts, ivec2(0), ivec2(size_));
}

void HeightMaps::mend(const Layer& frame, const Rect& uv, std::span<const std::uint32_t> parts) const {
  const ivec2 first(glm::floor(glm::clamp(uv.min, 0.0, 1.0) * (1.0 * size_)));
  const ivec2 end(glm::ceil(glm::clamp(uv.max, 0.0, 1.0) * (1.0 * size_)));
  for (int map = 0; map < drawn_; ++map) draw(frame, map, parts, first, end - first);
}

void HeightMaps::draw(const Layer& frame, int map, std::span<const std::uint32_t> parts, ivec2 offset,
                      ivec2 extent) const {
  const auto scope = TimedScope(frame.timeline, "shadow_map");
  const int cell = map - 1;
  const dvec2 eye =
      cell < 0 ? dvec2(0) : (2.0 * dvec2(ivec2(cell % grid_, cell / grid_)) + 1.0) / (1.0 * grid_) - 1.0;
  // Each map is also shifted by its own part of a texel, which smooths edges that have no penumbra.
  dmat4 shear(1);
  shear[2] = {-eye * volume_.cone, 1, 0};
  shear[3] = {eye * volume_.cone * volume_.pivot + 0.5 / size_ * dvec2(eye.y, -eye.x), 0, 1};
  const double scale = 2.0 * size_ / (size_ - 2);
  const dmat4 to_clip = scaling({scale, scale, 1}) * translation({-0.5, -0.5, 0});

  const gl::Texture& target = layers_[map];
  extent == ivec2(size_) ? frame.timeline.clear_depth(target, 0) : target.clear_depth(0, offset, extent);
  frame.triangles +=
      frame.geometry.draw_depth(Pass(frame.timeline, "shadow_map", "core/depth.frag", "core/grid_height.vert")
                                    .set("u_local_to_clip", mat4(to_clip * shear * volume_.from_local))
                                    .depth_test(target, GL_GREATER, true)
                                    .scissor(offset, extent)
                                    .inset(ivec2(1)),
                                parts, volume_.to_local);
}

void HeightMaps::bind(Pass& pass, const std::string& name) const {
  pass.read(name + "_heights", heights_)
      .set(name + ".cone", vec2(volume_.cone))
      .set(name + ".pivot", volume_.pivot)
      .set(name + ".texel_height", volume_.texel_height)
      .set(name + ".grid", 1.0 * grid_)
      .set(name + ".drawn", 1.0 * drawn_);
}

}  // namespace shadowlab::grid
