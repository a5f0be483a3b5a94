#include "maps/virtual_pages.h"

#include <algorithm>
#include <cmath>

#include "base/error.h"
#include "maps/polytope.h"

namespace shadowlab {
namespace {

constexpr int kBlockBits = 4;  // A block is 16 pages a side.
constexpr int kBlockPages = 1 << kBlockBits;
constexpr int kPagesPerMb = (1 << 20) / (kPageEdge * kPageEdge * sizeof(float));

ivec2 slots_in(int megabytes) {
  const int columns = static_cast<int>(std::sqrt(megabytes * kPagesPerMb));
  return {columns, megabytes * kPagesPerMb / columns};
}

MapProjection grid_space(const FittedMap& fitted) {
  return {.perspective = fitted.projection.perspective,
          .from_world = fitted.pages.value_or(PageGrid()).from_world};
}

Page block_of(const Page& page) {
  return {page.fineness, page.layer, page.y >> kBlockBits, page.x >> kBlockBits};
}

ivec2 place_in_block(const Page& page) {
  return kPageEdge * ivec2(page.x & (kBlockPages - 1), page.y & (kBlockPages - 1));
}

bool touches(const std::vector<Rect>& areas, const Page& page) {
  const Rect own = page.area();
  return std::ranges::any_of(areas, [&](const Rect& area) { return area.overlaps(own); });
}

}  // namespace

VirtualPages::VirtualPages(const Device& device, const FrameState& state, const MapParams& params, int layers)
    : state_(state),
      params_(params),
      slots_(slots_in(params.pages.pool_mb)),
      pool_(slots_.x * slots_.y),
      depths_(kPageEdge * slots_, device.suits_software ? GL_DEPTH_COMPONENT32F : GL_R32F),
      block_(ivec2(kPageEdge * kBlockPages), GL_DEPTH_COMPONENT32F),
      copies_(sizeof(ivec4) * kBlockPages * kBlockPages),
      table_(state.viewport.size(), params.pages.density, layers, finest_level(params.size)),
      bases_(layers),
      movers_(layers) {
  if (params.depth == MapDepth::kMidpoint)
    throw InputError("projection=virtual takes a map_depth of front or back, not midpoint");
}

ivec2 VirtualPages::place_of(int slot) const {
  return {slot % slots_.x, slot / slots_.x};
}

void VirtualPages::drop_stale(const MapLayer& layer, int index, bool follows) {
  const MapProjection space = grid_space(layer.fitted());
  Basis basis{space.from_world, layer.fitted().projection.near};
  for (const std::uint32_t part : layer.fitted().idle) {
    if (!layer.draws(part)) basis.left_out.push_back(state_.now.parts[part].key);
  }
  std::vector<Rect>& movers = movers_[index];
  movers.clear();
  const auto add = [&](const Part& part) {
    const Box bounds = space.bounds_of(part);
    if (part.casts_shadow && bounds.max.z > 0 && !std::ranges::binary_search(basis.left_out, part.key))
      movers.push_back(across(bounds));
  };
  for (std::size_t i = 0; state_.any_part_moved && i < state_.now.parts.size(); ++i) {
    if (state_.moved(i)) add(state_.now.parts[i]);
  }
  const std::size_t present = movers.size();
  for (std::size_t i = 0; state_.any_part_moved && i < state_.before.parts.size(); ++i) {
    const Part& earlier = state_.before.parts[i];
    const auto now = std::ranges::lower_bound(state_.now.parts, earlier.key, {}, &Part::key);
    if (now == state_.now.parts.end() || now->key != earlier.key ||
        state_.moved(now - state_.now.parts.begin()))
      add(earlier);
  }
  const bool keeps = std::exchange(bases_[index], basis) == basis && follows && params_.reuse;
  pool_.drop_if([&](const Page& page) { return page.layer == index && (!keeps || touches(movers, page)); });
  movers.resize(present);
}

// All of the view gets coarser alike, until its pages fit.
std::vector<Page> VirtualPages::request(std::span<const MapLayer> layers, const MapLayout& layout) {
  shortage_.reset();
  for (density_ = params_.pages.density;; density_ /= std::numbers::sqrt2) {
    std::vector<Page> pages;
    for (int i = 0; i < std::ssize(layers); ++i) {
      const std::vector<Page> own = request_pages(state_, layout.light_of(i), layers[i].fitted(),
                                                  layout.region_of(i), i, params_.size, density_);
      pages.insert(pages.end(), own.begin(), own.end());
    }
    if (shortage_) shortage_->density = density_;
    if (std::ssize(pages) <= pool_.slots()) return pages;
    // A pool loses up to a row of slots to its shape.
    const auto count = static_cast<double>(pages.size());
    if (!shortage_)
      shortage_ = {static_cast<int>(std::ceil((count + std::sqrt(count)) / kPagesPerMb)), density_};
  }
}

std::int64_t VirtualPages::update(Timeline& timeline, Geometry& geometry, std::span<const MapLayer> layers,
                                  const MapLayout& layout) {
  const TimedScope scope(timeline, "pages");
  const bool follows = std::exchange(updated_at_, state_.serial) + 1 >= state_.serial && !state_.is_first;
  for (int i = 0; i < std::ssize(layers); ++i) drop_stale(layers[i], i, follows);
  const std::vector<Page> wanted = request(layers, layout);
  std::vector<Page> missing = pool_.back(wanted);
  std::ranges::stable_sort(missing, {},
                           [](const Page& page) { return std::pair(page.layer, block_of(page)); });
  std::int64_t triangles = 0;
  for (int i = 0; i < std::ssize(layers); ++i) {
    const std::span<const Page> own(std::ranges::lower_bound(missing, i, {}, &Page::layer),
                                    std::ranges::upper_bound(missing, i, {}, &Page::layer));
    if (!own.empty()) triangles += draw(timeline, geometry, layers[i], own);
  }
  write_table(layers, wanted);
  return triangles;
}

std::int64_t VirtualPages::draw(Timeline& timeline, Geometry& geometry, const MapLayer& layer,
                                std::span<const Page> pages) const {
  const MapProjection space = grid_space(layer.fitted());
  std::vector<Box> bounds;
  for (std::uint32_t i = 0; i < state_.now.parts.size(); ++i)
    bounds.push_back(layer.draws(i) ? space.bounds_of(state_.now.parts[i]) : Box());
  std::int64_t triangles = 0;
  while (!pages.empty()) {
    const auto end = std::ranges::find_if(
        pages, [&](const Page& page) { return block_of(page) != block_of(pages.front()); });
    triangles += draw_block(timeline, geometry, layer, {pages.begin(), end}, bounds);
    pages = {end, pages.end()};
  }
  return triangles;
}

// Blocks are fixed on the grid, so a page has the same depths whichever others it was drawn with.
std::int64_t VirtualPages::draw_block(Timeline& timeline, Geometry& geometry, const MapLayer& layer,
                                      std::span<const Page> pages, std::span<const Box> bounds) const {
  std::vector<Rect> areas;
  Rect all;
  Rect texels;
  for (const Page& page : pages) {
    all.add(areas.emplace_back(page.area()));
    texels.add(Rect{place_in_block(page), place_in_block(page) + kPageEdge});
  }
  std::vector<std::uint32_t> parts;
  for (std::uint32_t i = 0; i < bounds.size(); ++i) {
    const Rect own = across(bounds[i]);
    if (bounds[i].max.z >= 0 && bounds[i].min.z <= 1 && own.overlaps(all) &&
        std::ranges::any_of(areas, [&](const Rect& area) { return area.overlaps(own); }))
      parts.push_back(i);
  }

  const MapProjection space = grid_space(layer.fitted());
  Page block = block_of(pages.front());
  block.fineness -= kBlockBits;
  const double scale = 2 / block.area().size().x;
  dmat4 to_clip = scaling({scale, scale, 1});
  to_clip[space.perspective ? 2 : 3] -= dvec4(scale * block.area().centre(), 0, 0);
  const DepthCoding coding = layer.drawn_coding();
  block_.clear_depth(coding.empty(), texels.min, texels.size());
  const std::int64_t triangles =
      geometry.draw_depth(Pass(timeline, "pages", "core/depth.frag", "core/depth.vert")
                              .define("MAP_PERSPECTIVE", space.perspective)
                              .set("u_window_to_clip", mat3(1))
                              .define("BACK_FACES", params_.depth == MapDepth::kBack)
                              .read(coding)
                              .read(NearClip{layer.fitted().projection.near})
                              .scissor(texels.min, texels.size())
                              .depth_test(block_, coding.nearer(), true),
                          parts, to_clip * space.from_world);
  copy_to_pool(timeline, pages);
  return triangles;
}

// On a GPU each call costs more than a page's bytes do, so one pass copies them all. In software it is the
// reverse.
void VirtualPages::copy_to_pool(Timeline& timeline, std::span<const Page> pages) const {
  std::vector<ivec4> corners;
  for (const Page& page : pages)
    corners.emplace_back(place_in_block(page), kPageEdge * place_of(pool_.slot_of(page)));
  if (depths_.format() == block_.format()) {
    for (const ivec4& corner : corners)
      depths_.copy_from(block_, ivec2(corner), {corner.z, corner.w}, ivec2(kPageEdge));
    return;
  }
  copies_.upload(corners);
  // A copy is no lookup, on any driver.
  gl::ShaderLibrary& shaders = timeline.device().shaders;
  const bool counted = shaders.counts_lookups();
  shaders.count_lookups(false);
  Pass(timeline, "pages", "core/copy_pages.comp")
      .read("Pages", copies_)
      .read("u_block", block_)
      .write("o_pool", depths_)
      .dispatch(kPageEdge / 2 * ivec2(1, pages.size()));
  shaders.count_lookups(counted);
}

// It lists only the pages of this frame, so that an image does not depend on what else the pool has kept.
void VirtualPages::write_table(std::span<const MapLayer> layers, const std::vector<Page>& pages) {
  std::vector<PageGrid> grids;
  for (const MapLayer& layer : layers) grids.push_back(layer.fitted().pages.value_or(PageGrid()));
  std::vector<PageTable::Entry> entries;
  entries.reserve(pages.size());
  for (const Page& page : pages)
    entries.push_back({page, place_of(pool_.slot_of(page)), touches(movers_[page.layer], page)});
  table_.write(std::move(entries), std::move(grids));
}

void VirtualPages::bind(Pass& pass) const {
  pass.define("MAP_VIRTUAL")
      .read("u_pages", depths_)
      .read(table_)
      .set("u_page_density", density_)
      .set("u_pool_to_uv", 1.0F / vec2(depths_.size()));
}

}  // namespace shadowlab
