#include "maps/mesh_pieces.h"

#include <algorithm>
#include <numeric>
#include <span>

#include "compat/embree.h"

namespace shadowlab {
namespace {

constexpr double kLeastListedShare = 1.0 / 64;  // Of the mesh's area.
constexpr int kClusterSplits = 5;
constexpr double kTreeSize = 1024;  // Embree misses hits in what is very small.

// For each vertex, one that stands for all that triangles, or equal positions, join it to.
std::vector<std::uint32_t> joined_sets(const Mesh& mesh) {
  const std::vector<vec3>& positions = mesh.vertices.positions;
  std::vector<std::uint32_t> parent(positions.size());
  std::iota(parent.begin(), parent.end(), 0);
  std::vector<std::uint32_t> order = parent;
  const auto root = [&](std::uint32_t vertex) {
    while (parent[vertex] != vertex) vertex = parent[vertex] = parent[parent[vertex]];
    return vertex;
  };
  const auto join = [&](std::uint32_t one, std::uint32_t other) {
    const std::uint32_t kept = root(other);
    parent[root(one)] = kept;
  };
  std::ranges::sort(
      order, {}, [&](std::uint32_t i) { return std::tie(positions[i].x, positions[i].y, positions[i].z); });
  for (std::size_t i = 1; i < order.size(); ++i) {
    if (positions[order[i]] == positions[order[i - 1]]) join(order[i], order[i - 1]);
  }
  for (const uvec3& triangle : mesh.triangles) {
    join(triangle.x, triangle.y);
    join(triangle.z, triangle.y);
  }
  for (std::uint32_t vertex = 0; vertex < parent.size(); ++vertex) order[vertex] = root(vertex);
  return order;
}

// Split in the middle of their extent, so that a far-off few get a box of their own.
void add_clusters(std::span<Box> boxes, int splits, std::vector<MeshPieces::Piece>& pieces) {
  if (boxes.empty()) return;
  Box all;
  for (const Box& box : boxes) all.add(box);
  if (splits == 0 || boxes.size() == 1) return pieces.push_back({all});
  const dvec3 size = all.size();
  const int axis = size.x >= std::max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
  const auto upper = std::partition(boxes.begin(), boxes.end(),
                                    [&](const Box& box) { return box.centre()[axis] < all.centre()[axis]; });
  add_clusters({boxes.begin(), upper}, splits - 1, pieces);
  add_clusters({upper, boxes.end()}, splits - 1, pieces);
}

}  // namespace

double breadth_of(const dvec3& areas, const dmat4& to_world) {
  const dmat3 axes(to_world);
  dvec3 stretch;
  for (int i = 0; i < 3; ++i) stretch[i] = glm::length(glm::cross(axes[(i + 1) % 3], axes[(i + 2) % 3]));
  return std::sqrt(glm::length(areas * stretch));
}

MeshPieces::MeshPieces(const Mesh& mesh, std::function<void()> on_setup)
    : mesh_(mesh), on_setup_(std::move(on_setup)) {
  on_setup_();
  for (const uvec3& triangle : mesh.triangles) areas_ += areas_of(triangle);
  const Box& bounds = mesh.vertices.bounds;
  const double size = glm::length(bounds.size());
  to_tree_ = scaling(dvec3(size > 0 ? kTreeSize / size : 1)) * translation(-bounds.centre());
}

dvec3 MeshPieces::areas_of(const uvec3& triangle) const {
  const auto corner = [&](int i) { return dvec3(mesh_.vertices.positions[triangle[i]]); };
  return glm::abs(glm::cross(corner(1) - corner(0), corner(2) - corner(0))) / 2.0;
}

std::vector<MeshPieces::Piece>& MeshPieces::pieces() {
  if (pieces_) return *pieces_;
  on_setup_();
  const std::vector<std::uint32_t> sets = joined_sets(mesh_);
  std::vector<int> index(sets.size(), -1);
  std::vector<Piece> all;
  for (const uvec3& triangle : mesh_.triangles) {
    int& own = index[sets[triangle.x]];
    if (own < 0) own = static_cast<int>(all.size());
    Piece& piece = own < std::ssize(all) ? all[own] : all.emplace_back();
    for (int i = 0; i < 3; ++i) piece.bounds.add(dvec3(mesh_.vertices.positions[triangle[i]]));
    piece.areas += areas_of(triangle);
    piece.triangles.push_back(triangle);
  }
  std::vector<Piece> listed;
  std::vector<Box> small;
  for (Piece& piece : all) {
    if (glm::length(piece.areas) > kLeastListedShare * glm::length(areas_)) {
      listed.push_back(std::move(piece));
    } else {
      small.push_back(piece.bounds);
    }
  }
  add_clusters(small, kClusterSplits, listed);
  return pieces_.emplace(std::move(listed));
}

void MeshPieces::build_tree(Piece& piece) {
  on_setup_();
  if (!device_) device_ = compat::shared_device();
  piece.tree = {rtcNewScene(device_.get()), rtcReleaseScene};
  rtcSetSceneFlags(piece.tree.get(), RTC_SCENE_FLAG_ROBUST);
  const std::unique_ptr<RTCGeometryTy, void (*)(RTCGeometry)> geometry(
      rtcNewGeometry(device_.get(), RTC_GEOMETRY_TYPE_TRIANGLE), rtcReleaseGeometry);
  const std::vector<vec3>& positions = mesh_.vertices.positions;
  auto* placed = static_cast<vec3*>(rtcSetNewGeometryBuffer(
      geometry.get(), RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3, sizeof(vec3), positions.size()));
  auto* indices = static_cast<uvec3*>(rtcSetNewGeometryBuffer(
      geometry.get(), RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3, sizeof(uvec3), piece.triangles.size()));
  if (placed == nullptr || indices == nullptr) throw Error("Embree ran out of memory");
  for (const vec3& position : positions) *placed++ = transform_point(to_tree_, position);
  std::ranges::copy(piece.triangles, indices);
  rtcCommitGeometry(geometry.get());
  rtcAttachGeometry(piece.tree.get(), geometry.get());
  rtcCommitScene(piece.tree.get());
}

bool MeshPieces::hits(Piece& piece, const dvec3& origin, const dvec3& direction, double from, double to) {
  constexpr double kFarthest = 1e15;  // Embree takes no coordinates over 1e18.
  if (!piece.tree) build_tree(piece);
  const dvec3 start = transform_point(to_tree_, origin);
  const double length = glm::length(direction) * to_tree_[0].x;
  if (!(length > 0 && glm::length(start) + from * length < kFarthest && from < to)) return false;
  const vec3 along(glm::normalize(direction));
  const vec3 near(start);
  RTCRayHit query{.ray = {.org_x = near.x,
                          .org_y = near.y,
                          .org_z = near.z,
                          .tnear = static_cast<float>(from * length),
                          .dir_x = along.x,
                          .dir_y = along.y,
                          .dir_z = along.z,
                          .tfar = static_cast<float>(std::min(to * length, kFarthest)),
                          .mask = ~0U}};
  query.hit.geomID = query.hit.instID[0] = RTC_INVALID_GEOMETRY_ID;
  compat::intersect(piece.tree.get(), query);
  return query.hit.geomID != RTC_INVALID_GEOMETRY_ID;
}

}  // namespace shadowlab
