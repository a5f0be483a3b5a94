// The renderers behind Python's frames. A frame that has been left behind is drawn again when it is asked for
// a buffer, so it need hold no more than how it was made.
#pragma once

#include "experiment/frame_reader.h"
#include "python/bindings.h"
#include "python/session.h"

namespace shadowlab::python {

struct Recipe {
  std::shared_ptr<LoadedScene> scene;
  TechniqueSpec spec;
  ivec2 size;
  int from = 0;  // The first frame that is drawn.

  bool operator==(const Recipe&) const = default;
};

struct UploadedScene {
  std::shared_ptr<LoadedScene> loaded;
  GpuScene on_gpu{loaded->scene};
};

struct Reader {
  Recipe recipe;
  std::shared_ptr<Gpu> gpu;
  std::shared_ptr<UploadedScene> scene;
  FrameReader frames{gpu->device, scene->on_gpu, recipe.spec, recipe.size, gpu->clock, recipe.from};
};

// All are for work in a turn.

// Readers of one scene share it.
std::shared_ptr<UploadedScene> upload(const std::shared_ptr<LoadedScene>& scene);
// An idle one, or else a new one.
std::shared_ptr<Reader> take_reader(const Recipe& recipe);
// The last few are kept.
void leave_idle(std::shared_ptr<Reader> reader);

}  // namespace shadowlab::python
