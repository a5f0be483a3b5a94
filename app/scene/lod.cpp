#include "scene/lod.h"

#include <algorithm>
#include <cmath>

namespace shadowlab {

LodChoice LodSelector::choose(std::size_t object, const LodChain& chain, double distance, double seconds) {
  if (policy_.finest) return {};
  if (object >= memory_.size()) memory_.resize(object + 1);
  Memory& memory = memory_[object];
  const bool is_first = memory.distance < 0;
  const double slack = 1 + chain.hysteresis;
  distance /= policy_.distance_scale;
  memory.distance = is_first ? distance : std::clamp(memory.distance, distance / slack, distance * slack);

  const bool by_distance = policy_.transitions && chain.band > 0;
  double goal = 0;
  for (std::size_t i = 1; i < chain.levels.size(); ++i) {
    const double beyond = memory.distance / chain.levels[i].distance - 1;
    goal += by_distance ? std::clamp(0.5 + beyond / chain.band, 0.0, 1.0) : (beyond >= 0 ? 1 : 0);
  }
  constexpr double kRounding = 1e-9;  // Steps must add up to a whole level in a whole number of frames.
  const bool by_time = policy_.transitions && !by_distance && !is_first;
  const double step = by_time ? seconds / chain.duration + kRounding : kInfinity;
  memory.position = std::clamp(goal, memory.position - step, memory.position + step);
  return {static_cast<int>(memory.position), glm::fract(memory.position)};
}

}  // namespace shadowlab
