// What a user should know of a map that does not serve the view well.
#pragma once

#include <string>
#include <vector>

#include "maps/map_regions.h"

namespace shadowlab {

class VirtualPages;

struct Advice {
  std::string topic;
  std::string fault;
  std::vector<std::string> settings;  // Any one helps; each is key=value. A technique may lack some.
};

// `texel_pixels` are those of FittedMap, for all layers.
std::vector<Advice> advice_on_texels(std::vector<float> texel_pixels, int map_size, const MapLayout& layout);
std::vector<Advice> advice_on_pool(const VirtualPages& pages, const PageParams& params);

}  // namespace shadowlab
