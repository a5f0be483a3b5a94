#include "scene/recentred.h"

#include <algorithm>
#include <map>
#include <utility>

namespace shadowlab {
namespace {

// A part is recentred if it reaches this many times as far from the focus as its nearest point, and `finest`.
constexpr double kVastReach = 16;
constexpr int kMostSplits = 64;

// Whether an edge is split depends on that edge alone, so neighbours stay joined.
class EdgeSplitter {
 public:
  EdgeSplitter(Mesh source, const RecentredMesh::Grid& grid) : cell_(grid.cell), mesh_(std::move(source)) {
    for (const vec3& position : mesh_.vertices.positions) points_.push_back(dvec3(position) - grid.origin);
  }

  Mesh split() && {
    for (const uvec3& triangle : std::exchange(mesh_.triangles, {})) add(triangle, kMostSplits);
    mesh_.vertices.positions.assign(points_.begin(), points_.end());
    mesh_.vertices.update_bounds();
    return std::move(mesh_);
  }

 private:
  // Its squared length in cells, or 0 if it is short enough.
  double excess(std::uint32_t from, std::uint32_t to) const {
    const dvec3 edge = (points_[to] - points_[from]) / cell_;
    const dvec3 middle = (points_[to] + points_[from]) / (2.0 * cell_);
    const double squared = glm::dot(edge, edge);
    return squared > std::max(glm::dot(middle, middle), 1.0) ? squared : 0;
  }

  std::uint32_t middle_of(std::uint32_t from, std::uint32_t to) {
    const auto [entry, is_new] = middles_.try_emplace(std::minmax(from, to), points_.size());
    const auto add_mean = [&]<class T>(std::vector<T>& values) {
      if (!values.empty()) values.push_back((values[from] + values[to]) / T(2));
    };
    if (is_new) {
      add_mean(points_);
      add_mean(mesh_.vertices.normals);
      add_mean(mesh_.uvs);
      add_mean(mesh_.colors);
      add_mean(mesh_.alphas);
    }
    return entry->second;
  }

  void add(const uvec3& triangle, int splits_left) {
    const std::array excesses{excess(triangle.x, triangle.y), excess(triangle.y, triangle.z),
                              excess(triangle.z, triangle.x)};
    const auto longest = static_cast<int>(std::ranges::max_element(excesses) - excesses.begin());
    if (excesses[longest] == 0 || splits_left == 0) return mesh_.triangles.push_back(triangle);
    const uvec3 turned(triangle[longest], triangle[(longest + 1) % 3], triangle[(longest + 2) % 3]);
    const std::uint32_t middle = middle_of(turned.x, turned.y);
    add({turned.x, middle, turned.z}, splits_left - 1);
    add({middle, turned.y, turned.z}, splits_left - 1);
  }

  dvec3 cell_;
  Mesh mesh_;
  std::vector<dvec3> points_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> middles_;
};

}  // namespace

std::shared_ptr<const RecentredMesh> recentre(const Part& part, const dvec3& focus, double finest,
                                              std::shared_ptr<const RecentredMesh> last) {
  if (part.deformed || part.material->visibility_texture.image || part.mesh->triangles.empty() ||
      !(reach_from(focus, part.bounds) > kVastReach * std::max(finest, distance_to(part.bounds, focus))))
    return nullptr;
  const dmat3 axes(part.to_world);
  RecentredMesh::Grid grid{};
  for (int axis = 0; axis < 3; ++axis)
    grid.cell[axis] = std::exp2(std::floor(std::log2(finest / glm::length(axes[axis]))));
  const Box& own = part.mesh->vertices.bounds;
  const dvec3 nearest = glm::clamp(glm::inverse(axes) * (focus - dvec3(part.to_world[3])), own.min, own.max);
  grid.origin = grid.cell * glm::round(nearest / grid.cell);
  if (!std::isfinite(glm::length(grid.origin))) return nullptr;  // Its matrix has no inverse.
  if (last && last->grid == grid) return last;
  return std::make_shared<RecentredMesh>(RecentredMesh{grid, EdgeSplitter(*part.mesh, grid).split()});
}

Part with_recentred_mesh(Part part) {
  if (!part.recentred) return part;
  part.mesh = &part.recentred->mesh;
  part.to_world *= translation(part.recentred->grid.origin);
  return part;
}

std::vector<Part> recentred_casters(const std::vector<Part>& parts, const dvec3& focus, double finest) {
  std::vector<Part> casters;
  for (Part part : parts) {
    if (!part.casts_shadow) continue;
    part.recentred = recentre(part, focus, finest);
    casters.push_back(with_recentred_mesh(std::move(part)));
  }
  return casters;
}

}  // namespace shadowlab
