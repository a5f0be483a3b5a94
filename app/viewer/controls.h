// The mouse and keys that move the camera and the light.
#pragma once

#include "viewer/session.h"

namespace shadowlab {

constexpr const char* kControlsHelp =
    "Drag: orbit.  Middle drag: pan.  Wheel: zoom.\n"
    "Right drag: look.  W A S D Q E: fly (Shift: fast).\n"
    "Ctrl-drag: move the light.  Ctrl-wheel: resize it.";

// Once a UI frame. `pane_height` is in window coordinates.
void navigate(Session& session, bool is_hovered, bool is_dragged, float pane_height);

void put_light_at_camera(Session& session);

}  // namespace shadowlab
