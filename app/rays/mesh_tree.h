// A tree over the triangles of some parts. No GL.
//
// Each leaf is a quad: two triangles that share an edge, or one. Its record has the four corners in three
// texels; then, if it is masked, their uvs in two, and the mask with their alphas in one; then, if it can
// fade, their rest positions in three and the visibility texture in one.
#pragma once

#include <optional>

#include "rays/tree.h"
#include "scene/model.h"

namespace shadowlab::rays {

class MaskAtlas;

struct PlacedPart {
  const Part* part;
  dmat4 to_tree;                                // From its mesh's space.
  std::optional<std::vector<uvec3>> triangles;  // If not all of the mesh's.
};

// No tree of the part takes fewer.
std::uint64_t least_texels(const Part& part);

class MeshTree {
 public:
  MeshTree(const Builder& builder, std::span<const PlacedPart> parts);

  std::uint32_t texels() const { return tree_->texels(); }
  // Takes the same parts in another pose. The tree keeps its shape.
  void refit(std::span<const PlacedPart> parts);
  // `parts` are those that it was last built or refitted with.
  void write(std::span<const PlacedPart> parts, const MaskAtlas& atlas, std::span<Texel> data,
             std::uint32_t first) const;

 private:
  struct Quad {
    glm::uvec4 corners;  // Its triangles are 0, 1, 2 and 0, 2, 3.
    std::uint32_t part;
  };

  void place_vertices(std::span<const PlacedPart> parts);
  void pair_triangles(const PlacedPart& placed, std::uint32_t index);
  void bound_quads(std::span<const PlacedPart> parts);

  std::vector<std::vector<vec3>> positions_;  // Of each part, in the tree's space.
  std::vector<Quad> quads_;
  std::vector<Item> items_;
  std::optional<Tree> tree_;
};

}  // namespace shadowlab::rays
