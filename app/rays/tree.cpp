#include "rays/tree.h"

#include <algorithm>

#include "base/error.h"
#include "compat/embree.h"

namespace shadowlab::rays {
namespace {

// Testing a box that most rays enter costs more than it saves. Such a node is left out, and its children
// join its parent's, which makes that a wide node.
constexpr float kMostAreaShare = 0.55F;
constexpr int kDeepest = 128;

Texel encode(const Item& box, std::uint32_t link) {
  constexpr float kOrigin = 32768;
  constexpr float kSlack = 1.0F / 16;  // Cells; more than the shader's test can round by.
  const uvec3 low(glm::clamp(glm::floor(box.min + (kOrigin - kSlack)), 0.0F, 65535.0F));
  const uvec3 high(glm::clamp(glm::ceil(box.max + (kOrigin + kSlack)), 0.0F, 65535.0F));
  return {low | high << 16U, link};
}

}  // namespace

struct Tree::Branch {
  std::array<const Branch*, 2> children{};
  std::array<float, 2> areas{};
  std::int32_t item = -1;

  static void* make(RTCThreadLocalAllocator allocator, unsigned /*count*/, void* /*user*/) {
    return new (rtcThreadLocalAlloc(allocator, sizeof(Branch), alignof(Branch))) Branch;
  }
  static void* make_leaf(RTCThreadLocalAllocator allocator, const RTCBuildPrimitive* items,
                         std::size_t /*count*/, void* user) {
    auto* leaf = static_cast<Branch*>(make(allocator, 0, user));
    leaf->item = static_cast<std::int32_t>(items->primID);
    return leaf;
  }
  static void set_children(void* branch, void** children, unsigned count, void* /*user*/) {
    for (unsigned i = 0; i < count; ++i)
      static_cast<Branch*>(branch)->children[i] = static_cast<Branch*>(children[i]);
  }
  static void set_areas(void* branch, const RTCBounds** boxes, unsigned count, void* /*user*/) {
    for (unsigned i = 0; i < count; ++i) {
      const RTCBounds& box = *boxes[i];
      static_cast<Branch*>(branch)->areas[i] =
          Item{{box.lower_x, box.lower_y, box.lower_z}, {box.upper_x, box.upper_y, box.upper_z}}.area();
    }
  }
};

dmat4 to_tree_space(const Box& bounds, const dvec3& centre) {
  const double radius = reach_from(centre, bounds);
  return scaling(dvec3(radius > 0 ? kRadius / radius : 1)) * translation(-centre);
}

Builder::Builder() : device_(compat::shared_device()) {}

Tree::Tree(const Builder& builder, std::span<const Item> items) : records_(items.size()) {
  if (items.empty()) {
    nodes_.push_back({0, ++texels_, -1, -1});
    return;
  }
  std::vector<RTCBuildPrimitive> boxes;
  boxes.reserve(items.size());
  for (const Item& item : items)
    boxes.push_back({item.min.x, item.min.y, item.min.z, 0, item.max.x, item.max.y, item.max.z,
                     static_cast<unsigned>(boxes.size())});
  const std::unique_ptr<RTCBVHTy, void (*)(RTCBVH)> memory(rtcNewBVH(builder.device()), rtcReleaseBVH);
  RTCBuildArguments arguments = rtcDefaultBuildArguments();
  arguments.maxBranchingFactor = 2;
  arguments.maxLeafSize = 1;
  arguments.maxDepth = kDeepest;
  arguments.bvh = memory.get();
  arguments.primitives = boxes.data();
  arguments.primitiveCount = arguments.primitiveArrayCapacity = boxes.size();
  arguments.createNode = Branch::make;
  arguments.createLeaf = Branch::make_leaf;
  arguments.setNodeChildren = Branch::set_children;
  arguments.setNodeBounds = Branch::set_areas;
  const auto* root = static_cast<const Branch*>(rtcBuildBVH(&arguments));
  if (root == nullptr)
    throw Error("Embree could not build a tree (error {})",
                static_cast<int>(rtcGetDeviceError(builder.device())));
  Item all;
  for (const Item& item : items) all.add(item.min, item.max);
  nodes_.reserve(2 * items.size());
  flatten(*root, -1, all.area(), items);
}

// Adds what lies below the branch, or the branch itself if it is a leaf.
void Tree::flatten(const Branch& branch, std::int32_t parent, float parent_area,
                   std::span<const Item> items) {
  if (branch.item >= 0) {
    const std::uint32_t at = texels_;
    records_[branch.item] = at + 1;
    texels_ += 1 + items[branch.item].record_texels;
    nodes_.push_back({at, texels_, parent, branch.item});
    return;
  }
  // A ray that ends at any hit should meet the likelier blocker first.
  const int larger = branch.areas[1] > branch.areas[0] ? 1 : 0;
  for (const int i : {larger, 1 - larger}) {
    const Branch& child = *branch.children[i];
    if (child.item >= 0 || branch.areas[i] > kMostAreaShare * parent_area) {
      flatten(child, parent, parent_area, items);
      continue;
    }
    const auto index = static_cast<std::int32_t>(nodes_.size());
    nodes_.push_back({texels_++, 0, parent, -1});
    flatten(child, index, branch.areas[i], items);
    nodes_[index].next = texels_;
  }
}

void Tree::write_nodes(std::span<const Item> items, std::span<Texel> data, std::uint32_t first) const {
  std::vector<Item> boxes(nodes_.size());
  for (std::size_t i = nodes_.size(); i-- > 0;) {
    const Node& node = nodes_[i];
    const Item& box = node.item < 0 ? boxes[i] : items[node.item];
    data[first + node.at] = encode(box, (first + node.next) | (node.item < 0 ? 0 : kLeaf | box.flags));
    if (node.parent >= 0) boxes[node.parent].add(box.min, box.max);
  }
}

}  // namespace shadowlab::rays
