#include "maps/page_table.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace shadowlab {
namespace {

constexpr int kTagShift = 19;

// The table wraps round, so it must be wider than the pages of one level lie apart.
int edge_for(ivec2 image_size, double density) {
  const double pages = 4 * density * std::max(image_size.x, image_size.y) / kPageEdge;
  return static_cast<int>(std::bit_ceil(static_cast<unsigned>(std::clamp(pages, 64.0, 256.0))));
}

}  // namespace

PageTable::PageTable(ivec2 image_size, double density, int layers, int levels)
    : edge_(edge_for(image_size, density)),
      levels_(levels),
      texels_(edge_ * ivec2(layers, levels)),
      texture_(texels_.size, GL_R32UI) {}

std::uint32_t& PageTable::texel_at(int layer, int level, ivec2 place) {
  return texels_.at(place.x % edge_ + edge_ * layer, place.y % edge_ + edge_ * (level - 1));
}

std::uint32_t PageTable::tag_of(ivec2 place) const {
  return static_cast<std::uint32_t>(place.x / edge_ | place.y / edge_ << 6) << kTagShift;
}

std::uint32_t PageTable::find(int layer, int level, ivec2 place) {
  for (; level > 0; --level, place /= 2) {
    const std::uint32_t untagged = texel_at(layer, level, place) ^ tag_of(place);
    if (texel_at(layer, level, place) != 0 && untagged >> kTagShift == 0) return untagged;
  }
  return 0;
}

void PageTable::write(std::vector<Entry> entries, std::vector<PageGrid> grids) {
  if (entries == entries_ && grids == grids_) return;
  entries_ = std::move(entries);
  grids_ = std::move(grids);
  std::ranges::fill(texels_.pixels, 0);
  for (const bool neighbours : {false, true}) {
    for (const auto& [page, slot, has_mover] : entries_) {
      const PageGrid& grid = grids_[page.layer];
      const int level = page.fineness + grid.exponent;
      const ivec2 own(dvec2(page.x, page.y) -
                      std::ldexp(1.0, level) * glm::floor(grid.corner / (1.0 * kPageEdge)));
      if (!neighbours) {
        texel_at(page.layer, level, own) =
            static_cast<std::uint32_t>((has_mover ? 1 : 0) | slot.x << 1 | slot.y << 8 | level << 15) |
            tag_of(own);
        continue;
      }
      for (int i = 0; i < 9; ++i) {
        const ivec2 place = glm::max(own + ivec2(i % 3, i / 3) - 1, 0);
        if (texel_at(page.layer, level, place) != 0) continue;
        const std::uint32_t above = find(page.layer, level - 1, place / 2);
        if (above != 0) texel_at(page.layer, level, place) = above | tag_of(place);
      }
    }
  }
  texture_.upload(GL_RED_INTEGER, GL_UNSIGNED_INT, texels_.pixels.data(), ivec2(0), texels_.size);
}

void PageTable::bind(Pass& pass) const {
  std::vector<vec4> shifts;
  shifts.reserve(grids_.size());
  for (const PageGrid& grid : grids_) shifts.emplace_back(glm::mod(grid.corner, 1.0 * kPageEdge), 0, 0);
  pass.read("u_page_table", texture_)
      .set_array("u_page_shifts", shifts)
      .set("u_table_bits", std::countr_zero(static_cast<unsigned>(edge_)))
      .set("u_table_to_uv", 1.0F / vec2(texels_.size))
      .set("u_finest_level", levels_);
}

}  // namespace shadowlab
