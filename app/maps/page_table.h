// Where a virtual map's pages are in its pool, for glsl/common/map_pages.glsl, which gives the format.
#pragma once

#include <vector>

#include "gpu/pass.h"
#include "maps/page_requests.h"

namespace shadowlab {

class PageTable {
 public:
  struct Entry {
    Page page;
    ivec2 slot;
    bool has_mover;
    bool operator==(const Entry&) const = default;
  };

  // `density` is the most texels along the edge of a pixel that will be asked for.
  PageTable(ivec2 image_size, double density, int layers, int levels);

  // Within a layer, coarser pages come first. There is a grid for each layer.
  void write(std::vector<Entry> entries, std::vector<PageGrid> grids);
  void bind(Pass& pass) const;

 private:
  // `place` is in pages from the window's first. The table's texel is 0 for none.
  std::uint32_t& texel_at(int layer, int level, ivec2 place);
  std::uint32_t tag_of(ivec2 place) const;
  // Without its tag; 0 if there is none.
  std::uint32_t find(int layer, int level, ivec2 place);

  int edge_;
  int levels_;
  Image<std::uint32_t> texels_;
  gl::Texture texture_;
  std::vector<Entry> entries_;
  std::vector<PageGrid> grids_;
};

}  // namespace shadowlab
