// The clock's controls and the live plots.
#pragma once

#include "viewer/session.h"
#include "viewer/widgets.h"

namespace shadowlab {

struct Playback {
  int fps_cap = 60;
  int timeline_frames = 600;  // The length of the scrub bar; it grows with the clock.
};

void draw_bottom_panel(Session& session, Playback& playback, const Area& area);

}  // namespace shadowlab
