// The controls on the left: scene, panes, display, light and camera.
#pragma once

#include "viewer/file_dialog.h"
#include "viewer/pane_area.h"

namespace shadowlab {

// Returns whether the user asked for a screenshot.
bool draw_side_panel(Session& session, PaneArea& panes, FileDialog& dialog, const Area& area);

}  // namespace shadowlab
