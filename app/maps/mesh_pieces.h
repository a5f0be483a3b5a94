// A mesh taken apart, for a fit that must tell its wide surfaces from what stands on them. No GL.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "scene/mesh.h"

struct RTCDeviceTy;
struct RTCSceneTy;

namespace shadowlab {

// The edge of a square with a surface's area, in the world. `areas` are those of its triangles as each axis
// of the mesh sees them.
double breadth_of(const dvec3& areas, const dmat4& to_world);

// Each step is made when it is first needed, since most meshes need none.
class MeshPieces {
 public:
  // Triangles that hang together, or a cluster of such sets that are each too small to list.
  struct Piece {
    Box bounds;
    dvec3 areas{0};                // 0 for a cluster.
    std::vector<uvec3> triangles;  // None for a cluster.
    std::shared_ptr<RTCSceneTy> tree;
  };

  // `on_setup` is called for each such step.
  MeshPieces(const Mesh& mesh, std::function<void()> on_setup);

  const dvec3& areas() const { return areas_; }
  std::vector<Piece>& pieces();
  // Whether the ray meets the piece between two multiples of `direction`. It is in the mesh's space.
  bool hits(Piece& piece, const dvec3& origin, const dvec3& direction, double from, double to);

 private:
  dvec3 areas_of(const uvec3& triangle) const;
  void build_tree(Piece& piece);

  const Mesh& mesh_;
  std::function<void()> on_setup_;
  dvec3 areas_{0};
  dmat4 to_tree_{1};
  std::shared_ptr<RTCDeviceTy> device_;
  std::optional<std::vector<Piece>> pieces_;
};

}  // namespace shadowlab
