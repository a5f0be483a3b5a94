#include "render/debug_views.h"

#include <algorithm>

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
  };
  return kViews;
}

bool draw_core_view(const std::string& name, FrameResources& frame, std::size_t light,
                    const gl::Texture& visibility, const gl::Texture& shaded, const gl::Texture& target) {
  const auto view = std::ranges::find(core_views(), name, &ViewInfo::name);
  if (view == core_views().end()) return false;
  const ShadowMap* map = frame.maps[light].get();
  Pass(frame.timeline, "debug_view", "core/debug_view.frag")
      .read(frame.gbuffer)
      .read("u_visibility", visibility)
      .read("u_shaded", shaded)
      .read("u_map", map != nullptr ? map->depth() : frame.gbuffer.depth())
      .set("u_nearest_caster", map != nullptr ? map->fitted().nearest_caster : 0.0)
      .set("u_view", static_cast<int>(view - core_views().begin()))
      .draw_into(target);
  return true;
}

}  // namespace shadowlab
