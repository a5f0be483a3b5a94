#include "experiment/scene_loader.h"

namespace shadowlab {

Scene SceneLoader::load(const Config::SceneEntry& entry) {
  if (entry.file != file_ || !config_.scene_sweep.empty()) {
    file_.clear();
    read_ = {};  // Two models need not fit in memory at once.
    read_ = config_.read_scene(entry);
    file_ = entry.file;
  }
  Scene scene = read_;
  if (entry.shot) {
    scene.name = entry.name;
    film(scene, *entry.shot, config_.start - config_.lead_frames(), config_.start + config_.frames - 1);
  }
  if (entry.has_hard_lights) harden_lights(scene);
  return scene;
}

}  // namespace shadowlab
