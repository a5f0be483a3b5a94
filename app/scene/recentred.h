// Floats place a vertex to about 1e-7 of its distance from the mesh's origin, and a triangle no better than
// its corners. So a ground 100,000 wide is off by 0.005 under the camera's feet. Such a part is drawn and
// traced as a copy whose error at each point follows from that point's distance from a focus.
#pragma once

#include "scene/model.h"

namespace shadowlab {

// The same surface as a mesh, with its origin near the focus, and its triangles no longer than their distance
// from there.
struct RecentredMesh {
  struct Grid {
    dvec3 origin;  // In the first mesh's space.
    dvec3 cell;    // The origin is a whole number of these, so that it seldom changes.
    bool operator==(const Grid&) const = default;
  };

  Grid grid;
  Mesh mesh;
};

// Null if the part is precise enough around `focus` as it is, or if it deforms or fades. Triangles are not
// split below about `finest`. `last` is returned if it still serves.
std::shared_ptr<const RecentredMesh> recentre(const Part& part, const dvec3& focus, double finest,
                                              std::shared_ptr<const RecentredMesh> last = nullptr);

// The part, with its `recentred` mesh in the place of its own if it has one.
Part with_recentred_mesh(Part part);

// Each of the parts that cast a shadow, recentred as it needs to be.
std::vector<Part> recentred_casters(const std::vector<Part>& parts, const dvec3& focus, double finest);

}  // namespace shadowlab
