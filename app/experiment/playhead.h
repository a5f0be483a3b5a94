// A renderer that can be asked for any frame, in any order.
#pragma once

#include "render/renderer.h"

namespace shadowlab {

// Each frame is what it would be after all those from the frame `from`. The next one costs least.
class Playhead {
 public:
  Playhead(Device& device, const GpuScene& scene, TechniqueSpec spec, ivec2 size,
           gl::Clock clock = gl::Clock::kNone, int from = 0)
      : scene_(scene.scene()), from_(from), renderer_(device, scene, std::move(spec), size, clock) {}

  // The renderer, with that frame drawn. It shows progress if that takes long.
  Renderer& at(int frame);
  int from() const { return from_; }
  // What it holds; none before the first call, and after one that threw.
  std::optional<int> frame() const { return frame_; }
  // Of that frame, if there is a clock.
  const FrameStats& stats() const { return stats_; }
  // The next frame is reached from a fresh start.
  void rewind() { frame_.reset(); }
  Renderer& renderer() { return renderer_; }

 private:
  const Scene& scene_;
  int from_;
  Renderer renderer_;
  std::optional<int> frame_;
  FrameStats stats_;
};

}  // namespace shadowlab
