// The images and videos that a config's "save" asks for, of one run.
#pragma once

#include <set>
#include <string>

#include "experiment/config.h"
#include "render/renderer.h"

namespace shadowlab {

class FrameSaver {
 public:
  FrameSaver(fs::path folder, const Config& config, std::size_t scene, std::size_t row);

  // The views that the renderer has, of the frame that it has just drawn.
  void save(Renderer& renderer, int frame, const Image<float>& error);
  // One for each view, if the config asks. Without ffmpeg it warns, and the images are all there is.
  void make_videos(double scene_fps) const;

 private:
  fs::path folder_;
  const Config::Save& wanted_;
  int start_;
  std::string stem_;
  std::set<std::string> saved_views_;
};

}  // namespace shadowlab
