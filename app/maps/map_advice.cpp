#include "maps/map_advice.h"

#include <fmt/format.h>

#include <algorithm>

#include "maps/virtual_pages.h"

namespace shadowlab {

std::vector<Advice> advice_on_texels(std::vector<float> texel_pixels, int map_size, const MapLayout& layout) {
  // Pixels. Steps of the first size show through a filter; the advice aims at the second.
  constexpr double kTooCoarse = 6;
  constexpr double kFine = 2;
  constexpr double kLargestAdvised = 8192;
  constexpr std::size_t kFewestPoints = 8;
  if (texel_pixels.size() < kFewestPoints) return {};
  const auto middle = texel_pixels.begin() + std::ssize(texel_pixels) / 2;
  std::ranges::nth_element(texel_pixels, middle);
  const double median = *middle;
  if (!(median > kTooCoarse)) return {};

  Advice advice{"coarse map", fmt::format("the shadow map is too coarse for this view: a texel is typically "
                                          "{:.0f} pixels wide, so small shadows are blocky or lost",
                                          median)};
  const double size = round_up(map_size * median / kFine, 1);
  if (size <= kLargestAdvised) advice.settings.push_back(fmt::format("map_size={}", size));
  // Cascades help only where the map also serves what is much farther off.
  if (layout.layers() == 1 && std::ranges::min(texel_pixels) < median / 3)
    advice.settings.emplace_back("cascades=4");
  advice.settings.emplace_back("projection=virtual");
  if (size > kLargestAdvised && map_size < kLargestAdvised)
    advice.settings.push_back(fmt::format("map_size={}", kLargestAdvised));
  return {advice};
}

std::vector<Advice> advice_on_pool(const VirtualPages& pages, const PageParams& params) {
  const std::optional<VirtualPages::Shortage>& shortage = pages.shortage();
  if (!shortage) return {};
  return {{"full pool",
           fmt::format("the virtual map's pool of {} MB is full, so it uses coarser pages: {:.2g} texels to "
                       "a pixel, not {:g}",
                       params.pool_mb, shortage->density, params.density),
           {fmt::format("page_pool_mb={}", std::min(shortage->wanted_mb, PageParams::kMostPoolMb))}}};
}

}  // namespace shadowlab
