// Lights the G-buffer.
#pragma once

#include <vector>

#include "render/frame_resources.h"

namespace shadowlab {

// Writes sRGB to `color`. `visibility` has one texture for each light.
void shade(FrameResources& frame, const Environment& environment, const std::vector<gl::Texture>& visibility,
           const gl::Texture& color);

}  // namespace shadowlab
