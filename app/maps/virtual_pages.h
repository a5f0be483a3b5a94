// The finer levels of a virtual shadow map: pages in one pool, and a table of where they are. The layers' own
// textures are the coarsest level, which is always whole. Shaders read it through glsl/common/map_pages.glsl.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "gl/storage_buffer.h"
#include "maps/map_layer.h"
#include "maps/page_pool.h"
#include "maps/page_table.h"

namespace shadowlab {

class VirtualPages {
 public:
  VirtualPages(const Device& device, const FrameState& state, const MapParams& params, int layers);

  // After the layers' own update. Draws the pages that are new or stale, and returns the triangles that took.
  std::int64_t update(Timeline& timeline, Geometry& geometry, std::span<const MapLayer> layers,
                      const MapLayout& layout);
  void bind(Pass& pass) const;

  // If the pool is too small for this frame: the megabytes that it wanted, and the density that it got.
  struct Shortage {
    int wanted_mb;
    double density;
  };
  const std::optional<Shortage>& shortage() const { return shortage_; }

 private:
  // All of a layer's pages are stale when this changes.
  struct Basis {
    dmat4 from_world{0};
    double near = 0;
    std::vector<std::uint64_t> left_out;  // The parts' keys.
    bool operator==(const Basis&) const = default;
  };

  void drop_stale(const MapLayer& layer, int index, bool follows);
  std::vector<Page> request(std::span<const MapLayer> layers, const MapLayout& layout);
  std::int64_t draw(Timeline& timeline, Geometry& geometry, const MapLayer& layer,
                    std::span<const Page> pages) const;
  std::int64_t draw_block(Timeline& timeline, Geometry& geometry, const MapLayer& layer,
                          std::span<const Page> pages, std::span<const Box> bounds) const;
  void copy_to_pool(Timeline& timeline, std::span<const Page> pages) const;
  void write_table(std::span<const MapLayer> layers, const std::vector<Page>& pages);
  ivec2 place_of(int slot) const;

  const FrameState& state_;
  MapParams params_;
  ivec2 slots_;
  PagePool pool_;
  gl::Texture depths_;
  gl::Texture block_;         // Pages are drawn here, many at once.
  gl::StorageBuffer copies_;  // From there to the pool.
  PageTable table_;
  std::vector<Basis> bases_;
  std::vector<std::vector<Rect>> movers_;  // By layer: where casters moved in this frame.
  std::uint64_t updated_at_ = 0;
  double density_ = 0;
  std::optional<Shortage> shortage_;
};

}  // namespace shadowlab
