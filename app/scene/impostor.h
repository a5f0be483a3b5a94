// Impostors: pictures of an object on a few alpha-masked cards.
#pragma once

#include <vector>

#include "scene/model.h"

namespace shadowlab {

// Two upright cards that cross and a level one, each with the parts' albedo as seen along its axis at
// `resolution` pixels a side. Unlike a billboard, it casts the same shadow from wherever it is seen.
Model bake_impostor(const std::vector<Part>& parts, int resolution);

}  // namespace shadowlab
