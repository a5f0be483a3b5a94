#include "measure/shaft_tracer.h"

#include <algorithm>

namespace shadowlab {
namespace {

constexpr std::size_t kMostTriangles = 2'000'000;
constexpr int kMostCrossing = 96;  // Triangles that hide a part of the light; beyond that, rays are cheaper.
constexpr int kBranches = 4;
constexpr int kDeepest = 48;
constexpr float kBoxSlack = 4e-6F;  // Relative; more than the tests of boxes can round by.

}  // namespace

struct ShaftTracer::Node {
  using Lanes = std::array<float, kBranches>;
  std::array<Lanes, 3> centres{};
  std::array<Lanes, 3> halves{};
  std::array<const Node*, kBranches> children{};
  unsigned count = 0;
  bool is_leaf = false;
  std::array<unsigned, kBranches> triangles{};

  static void* make(RTCThreadLocalAllocator allocator, unsigned count, void* /*user*/) {
    return new (rtcThreadLocalAlloc(allocator, sizeof(Node), alignof(Node))) Node{.count = count};
  }

  static void* make_leaf(RTCThreadLocalAllocator allocator, const RTCBuildPrimitive* items, std::size_t count,
                         void* user) {
    auto* leaf = static_cast<Node*>(make(allocator, count, user));
    leaf->is_leaf = true;
    for (std::size_t i = 0; i < count; ++i) {
      leaf->triangles[i] = items[i].primID;
      leaf->set_box(i, items[i]);
    }
    return leaf;
  }

  static void set_children(void* node, void** children, unsigned count, void* /*user*/) {
    for (unsigned i = 0; i < count; ++i)
      static_cast<Node*>(node)->children[i] = static_cast<Node*>(children[i]);
  }

  static void set_boxes(void* node, const RTCBounds** boxes, unsigned count, void* /*user*/) {
    for (unsigned i = 0; i < count; ++i) static_cast<Node*>(node)->set_box(i, *boxes[i]);
  }

  template <class Corners>
  void set_box(std::size_t lane, const Corners& box) {
    const vec3 low(box.lower_x, box.lower_y, box.lower_z);
    const vec3 high(box.upper_x, box.upper_y, box.upper_z);
    const float slack = kBoxSlack * glm::length(glm::max(-low, high));
    for (int axis = 0; axis < 3; ++axis) {
      centres[axis][lane] = (low[axis] + high[axis]) / 2;
      halves[axis][lane] = (high[axis] - low[axis]) / 2 + slack;
    }
  }
};

class ShaftTracer::Query {
 public:
  Query(const ShaftTracer& tracer, const Shaft& shaft, const LightPoints& points, std::span<int> open)
      : tracer_(tracer),
        shaft_(shaft),
        points_(points),
        open_(open),
        to_rays_(glm::inverse(dmat3(shaft.rays))),
        origin_(tracer.view_to_tree_ * shaft.origin) {
    const dmat3 rows = glm::transpose(to_rays_);
    const std::array<dvec3, 5> inward{rows[2] - rows[0], rows[2] + rows[0], rows[2] - rows[1],
                                      rows[2] + rows[1], shaft.normal};
    for (std::size_t i = 0; i < planes_.size(); ++i)
      planes_[i] = tracer.view_to_tree_ * vec3(glm::normalize(inward[i]));
  }

  bool run() {
    // The light is seen edge on.
    if (!std::isfinite(planes_[0].x + planes_[2].x)) return false;
    visit(*tracer_.root_);
    return all_hidden_ || !needs_rays_;
  }

 private:
  void visit(const Node& node) {
    Node::Lanes inside;
    inside.fill(0);
    for (const vec3& plane : planes_) {
      const vec3 size = glm::abs(plane);
      for (int i = 0; i < kBranches; ++i) {
        float farthest = 0;
        for (int axis = 0; axis < 3; ++axis)
          farthest +=
              plane[axis] * (node.centres[axis][i] - origin_[axis]) + size[axis] * node.halves[axis][i];
        inside[i] = std::min(inside[i], farthest);
      }
    }
    for (unsigned i = 0; i < node.count && !all_hidden_ && crossing_ < kMostCrossing; ++i) {
      if (inside[i] < 0) continue;
      node.is_leaf ? test(tracer_.triangles_[node.triangles[i]]) : visit(*node.children[i]);
    }
  }

  // In the space where the rays are t * (x, y, 1), each edge cuts the light's square along a line.
  void test(const Triangle& triangle) {
    std::array<dvec3, 3> p;
    for (int i = 0; i < 3; ++i) p[i] = to_rays_ * (dvec3(triangle.corners[i]) - dvec3(shaft_.origin));
    const auto all = [&](auto holds) { return holds(p[0]) && holds(p[1]) && holds(p[2]); };
    if (all([](const dvec3& v) { return v.x > v.z; }) || all([](const dvec3& v) { return -v.x > v.z; }) ||
        all([](const dvec3& v) { return v.y > v.z; }) || all([](const dvec3& v) { return -v.y > v.z; }) ||
        all([&](const dvec3& v) { return v.z > shaft_.reach; })) {
      return;
    }
    // Neighbours get the same line with opposite signs, so no point slips between them.
    std::array<dvec3, 3> edges{glm::cross(p[1], p[2]), glm::cross(p[2], p[0]), glm::cross(p[0], p[1])};
    const double volume = glm::dot(edges[0], p[0]);
    if (volume == 0) return;
    bool covers = true;
    for (dvec3& edge : edges) {
      if (volume < 0) edge = -edge;
      const double swing = std::abs(edge.x) + std::abs(edge.y);
      if (edge.z + swing < 0) return;
      covers = covers && edge.z - swing >= 0;
      edge /= swing + std::abs(edge.z);  // Floats then neither overflow nor vanish, at any scale.
    }
    if (!triangle.is_solid || !all([&](const dvec3& v) { return v.z < shaft_.reach; })) {
      needs_rays_ = true;
      crossing_ += kMostCrossing / 4;
    } else if (covers) {
      std::ranges::fill(open_, 0);
      all_hidden_ = true;
    } else {
      close_inside(edges[0], edges[1], edges[2]);
      needs_rays_ = ++crossing_ >= kMostCrossing || needs_rays_;
    }
  }

  void close_inside(vec3 a, vec3 b, vec3 c) {
    const float* const xs = points_.x.data();
    const float* const ys = points_.y.data();
    int any_open = 0;
    for (std::size_t i = 0; i < open_.size(); ++i) {
      const float x = xs[i];
      const float y = ys[i];
      const float least =
          std::min({a.x * x + a.y * y + a.z, b.x * x + b.y * y + b.z, c.x * x + c.y * y + c.z});
      any_open |= open_[i] &= least < 0 ? -1 : 0;
    }
    all_hidden_ = any_open == 0;
  }

  const ShaftTracer& tracer_;
  const Shaft& shaft_;
  const LightPoints& points_;
  std::span<int> open_;
  dmat3 to_rays_;
  vec3 origin_;
  std::array<vec3, 5>
      planes_;  // Through the origin, in the tree's space; the shaft is on their positive sides.
  int crossing_ = 0;
  bool all_hidden_ = false;
  bool needs_rays_ = false;
};

ShaftTracer::ShaftTracer(RTCDevice device, const std::vector<Part>& casters, const dmat4& from_world)
    : view_to_tree_(glm::transpose(dmat3(from_world))), tree_(rtcNewBVH(device), rtcReleaseBVH) {
  std::size_t count = 0;
  for (const Part& part : casters) count += part.mesh->triangles.size();
  if (count == 0 || count > kMostTriangles) return;
  std::vector<RTCBuildPrimitive> boxes;
  boxes.reserve(count);
  triangles_.reserve(count);
  for (const Part& part : casters) {
    const dmat4 to_view = from_world * part.to_world;
    for (const uvec3& indices : part.mesh->triangles) {
      Triangle triangle{.is_solid = !part.material->mask && part.lod.visibility >= 1};
      Box box;
      for (int i = 0; i < 3; ++i) {
        triangle.corners[i] = transform_point(to_view, part.vertices().positions[indices[i]]);
        box.add(dvec3(view_to_tree_ * triangle.corners[i]));
      }
      const vec3 low = box.min;
      const vec3 high = box.max;
      if (!std::isfinite(glm::length(high - low))) return;
      boxes.push_back(
          {low.x, low.y, low.z, 0, high.x, high.y, high.z, static_cast<unsigned>(triangles_.size())});
      triangles_.push_back(triangle);
    }
  }
  RTCBuildArguments arguments = rtcDefaultBuildArguments();
  arguments.maxBranchingFactor = arguments.maxLeafSize = arguments.sahBlockSize = kBranches;
  arguments.maxDepth = kDeepest;
  arguments.bvh = tree_.get();
  arguments.primitives = boxes.data();
  arguments.primitiveCount = arguments.primitiveArrayCapacity = boxes.size();
  arguments.createNode = Node::make;
  arguments.createLeaf = Node::make_leaf;
  arguments.setNodeChildren = Node::set_children;
  arguments.setNodeBounds = Node::set_boxes;
  root_ = static_cast<const Node*>(rtcBuildBVH(&arguments));
}

bool ShaftTracer::close_hidden(const Shaft& shaft, const LightPoints& points, std::span<int> open) const {
  return root_ != nullptr && Query(*this, shaft, points, open).run();
}

}  // namespace shadowlab
