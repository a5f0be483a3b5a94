// The views that every technique has.
#pragma once

#include <string>
#include <vector>

#include "render/frame_resources.h"
#include "render/technique.h"

namespace shadowlab {

const std::vector<ViewInfo>& core_views();

// Draws the view into `target`; false if it is not one of core_views().
bool draw_core_view(const std::string& name, FrameResources& frame, std::size_t light,
                    const gl::Texture& visibility, const gl::Texture& shaded, const gl::Texture& target);

}  // namespace shadowlab
