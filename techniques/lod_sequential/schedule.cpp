#include "techniques/lod_sequential/schedule.h"

#include <algorithm>

namespace shadowlab {

void LodSchedule::assign_parities(const FrameState& state) {
  struct Load {
    std::uint32_t object;
    std::int64_t surplus;  // Triangles of its even level, less those of its odd one.
  };
  std::vector<Load> loads;
  for (const std::uint32_t index : state.visible) {
    const Part& part = state.now.parts[index];
    if (part.lod.progress == 0) continue;
    if (loads.empty() || loads.back().object != part.object) loads.push_back({part.object, 0});
    loads.back().surplus += (part.lod.level % 2 == 0 ? 1 : -1) * std::ssize(part.mesh->triangles);
  }
  has_transitions_ = !loads.empty();
  if (state.age == 0) turns_.clear();
  if (!loads.empty() && loads.back().object >= turns_.size()) turns_.resize(loads.back().object + 1);

  // An object under way must keep its turns, or a level would be missing from both buffers.
  std::int64_t imbalance = 0;  // Triangles of even frames, less those of odd ones.
  std::vector<Load> starting;
  for (const Load& load : loads) {
    Turn& turn = turns_[load.object];
    const bool continues = turn.since != 0 && turn.until + 1 == state.serial;
    turn.until = state.serial;
    if (continues) imbalance += turn.parity == 0 ? load.surplus : -load.surplus;
    if (!continues) starting.push_back(load);
  }
  // The heaviest go first, so that the light ones can even out what they leave.
  std::ranges::stable_sort(starting, std::greater{}, [](const Load& load) { return std::abs(load.surplus); });
  for (const Load& load : starting) {
    Turn& turn = turns_[load.object];
    turn.since = state.serial;
    turn.parity = (imbalance > 0) == (load.surplus > 0) ? 1 : 0;
    imbalance += turn.parity == 0 ? load.surplus : -load.surplus;
  }
}

void LodSchedule::plan(const FrameState& state) {
  assign_parities(state);
  drawn_.clear();
  resting_.clear();
  for (const std::uint32_t index : state.visible) {
    const Part& part = state.now.parts[index];
    bool is_drawn = true;
    if (part.lod.progress > 0) {
      // The other buffer knows nothing of a transition that has just begun, so the solid level goes first.
      const Turn& turn = turns_[part.object];
      const bool has_just_begun = turn.since == state.serial && state.age > 0;
      is_drawn = has_just_begun ? !part.lod.fades : (part.lod.level + turn.parity + state.age) % 2 == 0;
    }
    (is_drawn ? drawn_ : resting_).push_back(index);
  }
}

}  // namespace shadowlab
