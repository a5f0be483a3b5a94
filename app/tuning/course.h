// The frames that trials are run on, with their truth, which is traced once for all of them.
#pragma once

#include <deque>
#include <functional>

#include "experiment/run.h"
#include "results/summary.h"
#include "tuning/trial.h"

namespace shadowlab {

class Course {
 public:
  // Of the config's scenes and frames. A technique with no history draws only the last `drawn_frames`, so the
  // config's scored frames count only where they follow the first of those.
  // Throws InputError if a scene has no shadow to get wrong.
  Course(Device& device, gl::Clock clock, Config config, int drawn_frames, const fs::path& scratch_dir,
         const std::function<void()>& on_traced_frame);

  // How trials are scored.
  static Config::Reference reference_of(const Config& config, int drawn_frames);

  // A fault in the technique is the trial's outcome, and is not thrown.
  Trial run(const TechniqueSpec& spec, const Goal& goal);

 private:
  struct Stop {
    Stop(Course& course, Scene loaded, const fs::path& scratch_dir,
         const std::function<void()>& on_traced_frame);

    Scene scene;
    GpuScene gpu_scene;
    Truth truth;
    KeptGBuffers gbuffers;
  };

  Figures measure(Stop& stop, const TechniqueSpec& spec, const Goal& goal);

  Device& device_;
  gl::Clock clock_;
  Config config_;
  int drawn_frames_;
  std::deque<Stop> stops_;
};

Figures figures_of(const Summary& summary);

struct SceneFigures {
  Figures figures;
  double weight = 1;
};
// As Figures describes. A figure that a scene lacks is left out of its mean.
Figures over_scenes(const std::vector<SceneFigures>& scenes);

}  // namespace shadowlab
