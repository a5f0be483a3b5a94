// Makes the levels of a LOD chain ready to draw, and generates coarser ones.
#pragma once

#include <vector>

#include "scene/lod.h"

namespace shadowlab {

// The same objects with all that moves together and shares its textures merged into one mesh, so that
// thousands of copies stay cheap. Animated models and billboards are kept whole.
std::vector<SceneObject> merge_rigid(const std::vector<SceneObject>& objects);

// With about `share` of each mesh's triangles. Skins, morph targets and keys still apply.
std::vector<SceneObject> simplify(std::vector<SceneObject> objects, double share);

// Finds the chain's centre, and lays `pattern` over each level's rest pose.
void finish_chain(LodChain& chain, const VisibilityTexture& pattern);

}  // namespace shadowlab
