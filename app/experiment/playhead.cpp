#include "experiment/playhead.h"

#include "base/progress.h"

namespace shadowlab {

Renderer& Playhead::at(int frame) {
  if (frame_ == frame) return renderer_;
  const std::optional<int> held = std::exchange(frame_, std::nullopt);
  const int first_needed = renderer_.first_needed(frame, true, from_);
  const bool goes_on = held && *held < frame && *held >= first_needed;
  Progress progress;
  progress.expect(scene_.name, frame - (goes_on ? *held : first_needed - 1));
  const auto on_frame = [&] {
    for (FrameStats& stats : renderer_.take_stats(true)) stats_ = std::move(stats);
    progress.step(scene_.name);
  };
  if (!goes_on) renderer_.render_through(frame, true, on_frame, from_);
  for (int next = goes_on ? *held + 1 : frame + 1; next <= frame; ++next) {
    renderer_.render(scene_.time_of(next));
    on_frame();
  }
  frame_ = frame;
  return renderer_;
}

}  // namespace shadowlab
