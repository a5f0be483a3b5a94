#include "rays/scale_groups.h"

#include <algorithm>
#include <numeric>

#include "rays/tree.h"

namespace shadowlab::rays {
namespace {

// A BVH may reach this many times as far as an item is from the anchor. A cell there is then 1/512 of a
// radian.
constexpr double kMostReach = 64;
// And a voxel of so many cells along each edge may hold so many whole items.
constexpr double kVoxelCells = 4;
constexpr std::ptrdiff_t kMostInVoxel = 256;
// A new group is worth it only if its cells are this much finer.
constexpr double kLeastGain = 4;

using Indices = std::vector<std::uint32_t>;

class Grouper {
 public:
  Grouper(std::span<const Box> items, const dvec3& anchor, double scale)
      : items_(items), anchor_(anchor), scale_(scale) {}

  void add(Indices members, std::vector<ScaleGroup>& groups) const {
    while (true) {
      const Box bounds = bounds_of(members);
      const double radius = members.empty() ? 0 : reach_from(nearest_in(bounds, anchor_), bounds);
      const double most_size = radius / kLeastGain;
      const Box cluster = densest(ill_served(members, bounds, radius), most_size);
      if (cluster.empty()) {
        if (!members.empty()) groups.push_back({std::move(members), bounds});
        return;
      }
      // What stands among those goes with them.
      const Box around = cluster.padded(dvec3(largest_of(cluster.size()) / 2));
      const auto finer = std::stable_partition(members.begin(), members.end(),
                                               [&](std::uint32_t i) { return !around.contains(items_[i]); });
      add({finer, members.end()}, groups);
      members.erase(finer, members.end());
    }
  }

 private:
  Box bounds_of(const Indices& members) const {
    Box bounds;
    for (const std::uint32_t i : members) bounds.add(items_[i]);
    return bounds;
  }

  // Those that are too near the anchor, or too crowded, for a BVH of this radius.
  Indices ill_served(const Indices& members, const Box& bounds, double radius) const {
    constexpr int kVoxelBits = 16;
    const double voxel = kVoxelCells * radius / kRadius;
    Indices found;
    std::vector<std::pair<std::uint64_t, std::uint32_t>> by_voxel;
    for (const std::uint32_t i : members) {
      const Box& box = items_[i];
      const double size = largest_of(box.size());
      if (size < radius / kLeastGain && radius > kMostReach * scale_ &&
          radius > kMostReach * distance_to(box, anchor_)) {
        found.push_back(i);
      } else if (size < voxel) {
        const glm::u64vec3 place((box.min - bounds.min) / voxel);
        by_voxel.emplace_back(place.x | (place.y | place.z << kVoxelBits) << kVoxelBits, i);
      }
    }
    std::ranges::sort(by_voxel);
    for (auto first = by_voxel.begin(), end = first; first != by_voxel.end(); first = end) {
      end =
          std::find_if(first, by_voxel.end(), [&](const auto& entry) { return entry.first != first->first; });
      if (end - first > kMostInVoxel)
        std::transform(first, end, std::back_inserter(found), [](const auto& entry) { return entry.second; });
    }
    return found;
  }

  // Halves the set until it is no larger than `most_size`, and returns its bounds. Each member is smaller.
  Box densest(Indices members, double most_size) const {
    while (true) {
      const Box bounds = bounds_of(members);
      if (members.empty() || largest_of(bounds.size()) <= most_size) return bounds;
      Box centres;
      for (const std::uint32_t i : members) centres.add(items_[i].centre());
      const dvec3 size = centres.size();
      const int axis = size.x == largest_of(size) ? 0 : size.y == largest_of(size) ? 1 : 2;
      const auto upper = std::partition(members.begin(), members.end(), [&](std::uint32_t i) {
        return items_[i].centre()[axis] < centres.centre()[axis];
      });
      if (upper == members.begin()) return bounds;
      members = upper - members.begin() > members.end() - upper ? Indices(members.begin(), upper)
                                                                : Indices(upper, members.end());
    }
  }

  std::span<const Box> items_;
  dvec3 anchor_;
  double scale_;
};

}  // namespace

std::vector<ScaleGroup> group_by_scale(std::span<const Box> items, const dvec3& anchor, double scale) {
  Indices all(items.size());
  std::iota(all.begin(), all.end(), 0);
  std::vector<ScaleGroup> groups;
  Grouper(items, anchor, scale).add(std::move(all), groups);
  if (groups.empty()) groups.emplace_back();
  std::ranges::stable_sort(groups, std::greater(),
                           [](const ScaleGroup& group) { return group.items.size(); });
  return groups;
}

}  // namespace shadowlab::rays
