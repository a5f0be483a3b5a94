// The viewer's state as JSON, for scripts and tests that drive the window.
#pragma once

#include <string>

#include "viewer/pane_area.h"

namespace shadowlab {

// `is_idle`: no input is waiting to be handled.
std::string status_text(const Session& session, const PaneArea& panes, bool is_idle);

}  // namespace shadowlab
