#include "maps/map_params.h"

#include "base/limits.h"
#include "maps/map_regions.h"

namespace shadowlab {

void CascadeParams::declare(ParamList& list) {
  list.integer("cascades", count, 1, kMostCascades,
               "Maps, each for a range of depths from the camera. A point light, or a very wide cone, has a "
               "cube map instead.")
      .search({2, 4});
  list.real("cascade_lambda", lambda, 0, 1, "Where the cascades split: 0 evenly, 1 logarithmically.");
  list.real("cascade_blend", blend, 0, 0.5,
            "The share of a split's depth over which one cascade fades into the next.");
  list.real("cascade_distance", distance, 0, 1e12,
            "The depth at which the last cascade ends; 0 for the farthest visible surface.");
}

void PageParams::declare(ParamList& list) {
  list.real("page_density", density, 0.125, 16,
            "The fewest texels of a virtual map along the edge of a pixel.");
  list.integer("page_pool_mb", pool_mb, 1, kMostPoolMb, "Megabytes for the pages of a light's virtual map.");
}

void ContactParams::declare(ParamList& list) {
  list.flag("contact_shadows", wanted,
            "Add the shadows that a short walk toward the light finds in the camera's depth buffer.")
      .search();
  list.integer("contact_steps", steps, 1, 256, "The length of that walk, in pixels.");
  list.real("contact_thickness", thickness, 0, 1,
            "How thick it takes a visible surface to be, as a share of its depth.");
}

void declare_near(double& near, ParamList& list) {
  list.real("map_near", near, 0, 16,
            "How far the map's near plane may move out, in radii of the light, past casters that hide the "
            "light's centre "
            "but little of the rest.")
      .search({0, 0.25, 1, 2});
}

namespace {

void declare_depths(MapParams& map, ParamList& list) {
  list.integer("map_size", map.size, 16, limits::kImageEdge, "Edge of the shadow map, in texels.")
      .effort(kMapSizesToSearch);
  list.choice("map_fit", map.fit, {"stable", "tight", "scene"},
              "What the map covers: the casters over the visible receivers, rounded to coarse steps or "
              "exactly, or the casters over the whole scene.")
      .search_choices({"stable", "tight"});
  list.flag("map_reuse", map.reuse,
            "Keep the depth of casters that have not moved instead of drawing them again.");
  declare_near(map.near, list);
  list.real("constant_bias", map.constant_bias, 0, 64, "Depth bias, in texel widths.").search({0.25, 0.5, 2});
  list.real("slope_bias", map.slope_bias, 0, 64,
            "Depth bias, in multiples of the receiver's depth change per texel.");
  list.real("normal_offset", map.normal_offset, 0, 64,
            "Shift of the receiver along its normal, in texel widths.")
      .search({0.5, 1});
  list.flag("receiver_plane", map.receiver_plane,
            "Compare each texel with the receiver's plane at that texel.");
  list.choice("map_depth", map.depth, {"front", "back", "midpoint"},
              "What the map holds: the nearest surface, the far side of closed meshes, or the depth halfway "
              "to the second surface.");
}

}  // namespace

void MapParams::declare(ParamList& list) {
  declare_depths(*this, list);
  list.choice("projection", projection, {"fitted", "lispsm", "virtual"},
              "Even texels; LiSPSM's warp, which gives more of them to what is near the camera; or even "
              "texels with pages of finer ones where pixels need them.")
      .search();
  cascades.declare(list);
  list.flag("bilinear", bilinear,
            "Let the hardware make each shadow test on four texels, and blend the results.")
      .search();
  pages.declare(list);
  contact.declare(list);
}

void MapParams::declare_without_tests(ParamList& list) {
  declare_depths(*this, list);
  list.choice("projection", projection, {"fitted", "lispsm"},
              "Even texels, or LiSPSM's warp, which gives more of them to what is near the camera.")
      .search();
  cascades.declare(list);
  contact.declare(list);
}

}  // namespace shadowlab
