// Wide grounds that are not one flat plane under everything, with a few things on them near the origin.
#pragma once

#include <string>
#include <vector>

#include "scene/scene.h"

namespace shadowlab::test {

const std::vector<std::string>& ground_kinds();

// `camera` and `light` are JSON. The ground is `width` wide before all objects are multiplied by `scale`.
Scene scene_on_ground(const std::string& kind, double width, const std::string& camera,
                      const std::string& light, double scale = 1);

}  // namespace shadowlab::test
