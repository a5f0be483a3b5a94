// A bounding-volume tree, as the texels that glsl/common/rays.glsl walks. No GL.
//
// Nodes lie in depth-first order, one texel each: a box in 16-bit cells, and a link to the node that follows
// if a ray misses it. So the walk needs no stack. A leaf is followed by its item's record.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "base/math.h"

struct RTCDeviceTy;

namespace shadowlab::rays {

using Texel = glm::uvec4;

// The flags of a link; the rest is an address.
constexpr std::uint32_t kLeaf = 1U << 31;
constexpr std::uint32_t kMasked = 1U << 30;
constexpr std::uint32_t kFades = 1U << 29;

// In its own space a tree lies within so many cells of the origin, along each axis.
constexpr double kRadius = 32760;

// To the space of a tree around `bounds`. Floats are most precise at `centre`.
dmat4 to_tree_space(const Box& bounds, const dvec3& centre);

struct Item {
  vec3 min{std::numeric_limits<float>::infinity()};
  vec3 max{-std::numeric_limits<float>::infinity()};
  std::uint32_t record_texels = 0;
  std::uint32_t flags = 0;

  void add(const vec3& low, const vec3& high) {
    min = glm::min(min, low);
    max = glm::max(max, high);
  }
  float area() const {
    const vec3 size = max - min;
    return 2 * (size.x * size.y + size.y * size.z + size.z * size.x);
  }
};

// Embree's builder, which splits by the surface-area heuristic.
class Builder {
 public:
  Builder();
  RTCDeviceTy* device() const { return device_.get(); }

 private:
  std::shared_ptr<RTCDeviceTy> device_;
};

class Tree {
 public:
  Tree(const Builder& builder, std::span<const Item> items);

  std::uint32_t texels() const { return texels_; }
  // From the tree's start.
  std::uint32_t record_of(std::size_t item) const { return records_[item]; }
  // Writes the nodes, for a tree that starts at `first` of `data`. The items may have moved since it was
  // built.
  void write_nodes(std::span<const Item> items, std::span<Texel> data, std::uint32_t first) const;

 private:
  struct Branch;
  struct Node {
    std::uint32_t at;
    std::uint32_t next;   // The address after all that lies below it.
    std::int32_t parent;  // -1 if it has none.
    std::int32_t item;    // -1 if it is no leaf.
  };

  void flatten(const Branch& branch, std::int32_t parent, float parent_area, std::span<const Item> items);

  std::vector<Node> nodes_;
  std::vector<std::uint32_t> records_;
  std::uint32_t texels_ = 0;
};

}  // namespace shadowlab::rays
