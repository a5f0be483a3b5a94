#include "render/debug_views.h"

#include <algorithm>

#include "base/error.h"

namespace shadowlab {

bool draw_core_view(const std::string& name, FrameResources& frame, std::size_t light,
                    const gl::Texture& visibility, const gl::Texture& shaded, const gl::Texture& target) {
  const auto view = std::ranges::find(core_views(), name, &ViewInfo::name);
  if (view == core_views().end()) return false;
  if (name == "shadow_map" || name == "cascades" || name == "pages") {
    if (!frame.maps[light] && name == "pages") {
      target.copy_from(shaded);
      return true;
    }
    if (!frame.maps[light])
      throw InputError("no shadow map has been drawn, so there is no view \"{}\"", name);
    Pass(frame.timeline, "debug_view", "core/map_view.frag")
        .read(frame.gbuffer)
        .read(*frame.maps[light])
        .read("u_shaded", shaded)
        .set("u_shows_pages", name == "pages")
        .set("u_shows_depths", name == "shadow_map")
        .draw_into(target);
    return true;
  }
  Pass(frame.timeline, "debug_view", "core/debug_view.frag")
      .read(frame.gbuffer)
      .read("u_visibility", visibility)
      .read("u_shaded", shaded)
      .set("u_view", static_cast<int>(view - core_views().begin()))
      .draw_into(target);
  return true;
}

}  // namespace shadowlab
