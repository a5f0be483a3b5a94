#include "technique/core_views.h"

namespace shadowlab {

// In the order of the cases in core/debug_view.frag.
const std::vector<ViewInfo>& core_views() {
  static const std::vector<ViewInfo> kViews{
      {"shaded", "The final image."},
      {"visibility", "The share of the light that each pixel sees."},
      {"reevaluated", "Red where the shadow was computed afresh, without history."},
      {"shadow_map", "The last shadow map drawn; darker is nearer the light."},
      {"normals", "The triangles' normals, in view space."},
      {"motion", "Screen motion since the previous frame; blue marks objects that moved."},
      {"objects", "A colour for each object id."},
      {"lod_level",
       "Levels of detail, from the finest: red, blue, green, yellow, purple, cyan, orange, white."},
      {"lod_progress", "Objects in transition, from purple (the finer level) to yellow (the coarser)."},
      {"cascades", "The map's cascades or cube faces: red, blue, green, yellow, purple, cyan."},
      {"pages",
       "The outlines of a virtual map's pages, and the level that each pixel reads: grey for the coarsest, "
       "then red, blue, green, yellow, purple, cyan, orange, white."},
  };
  return kViews;
}

}  // namespace shadowlab
