// Levels of detail: a chain of stand-ins for one object, and the choice among them.
#pragma once

#include <vector>

#include "scene/object.h"

namespace shadowlab {

struct LodChain {
  struct Level {
    std::vector<SceneObject> objects;  // In the chain's space.
    double distance = 0;               // From the camera, at which it takes over from the level before.
  };

  std::vector<Level> levels;  // The finest first.
  dvec3 centre{0};            // Distances are measured to this point of the chain's space.
  double hysteresis = 0.05;   // The share by which the distance must turn back before the choice does.
  // A transition spans this share of its switch distance; or if that is 0, takes `duration` seconds.
  double band = 0;
  double duration = 1;
};

// How a LOD technique wants levels chosen.
struct LodPolicy {
  bool transitions = false;   // If not, levels switch at once.
  double distance_scale = 1;  // Multiplies every switch distance.
  bool finest = false;        // Level 0 at any distance.
};

// `level`, on its way to the next one if `progress` is above 0. Going back, progress falls.
struct LodChoice {
  int level = 0;
  double progress = 0;

  // Figure 5.2 of Scherzer's thesis: the next level fades in before this one fades out.
  double visibility() const { return std::min(2 - 2 * progress, 1.0); }
  double next_visibility() const { return std::min(2 * progress, 1.0); }
};

// Remembers each object's choice from one frame to the next.
class LodSelector {
 public:
  explicit LodSelector(LodPolicy policy = {}) : policy_(policy) {}

  // Once a frame for each object. A timed transition goes on by `seconds`; the first choice is settled.
  LodChoice choose(std::size_t object, const LodChain& chain, double distance, double seconds);
  void forget() { memory_.clear(); }

 private:
  struct Memory {
    double distance = -1;  // The one that counts, which trails the real one.
    double position = 0;   // Level plus progress.
  };

  LodPolicy policy_;
  std::vector<Memory> memory_;
};

}  // namespace shadowlab
