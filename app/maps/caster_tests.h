// Whether a caster can shadow what the camera sees, beyond what their bounds say. No GL.
#pragma once

#include <cstdint>
#include <vector>

#include "maps/mesh_pieces.h"
#include "maps/seen_surfaces.h"

namespace shadowlab {

// Whether the whole light and all that is seen lie beyond one face of the part's box. It then hides nothing.
bool is_behind_all_seen(const Part& part, const Light& light, const SeenSurfaces& seen);

// False if a box of the part's mesh lies wholly below a patch that faces the light.
bool rises_above(const Part& part, const Box& box, const Patch& patch, const Light& light);

// The box of a surface that is far wider than the view is deep holds most of what is seen, and so says
// nothing. Rays from the patches' own points tell where such a piece casts a shadow.
class WideCaster {
 public:
  WideCaster(const Part& part, MeshPieces::Piece& piece, const Light& light, const SeenSurfaces& seen);

  // Whether any ray meets it.
  bool is_hit() { return farthest_hit() > 0; }
  // The corners of so few triangles can be tested in place of its box.
  bool is_simple() const;
  bool may_shadow(const Patch& patch);

 private:
  double farthest_hit();  // The depth of that patch.
  bool shadows(int patch);
  bool blocks(const SeenPoint& point, int turn);

  const Part& part_;
  MeshPieces& mesh_;
  MeshPieces::Piece& piece_;
  const Light& light_;
  const SeenSurfaces& seen_;
  dmat3 light_axes_;
  dmat4 to_mesh_;
  std::vector<std::int8_t> known_;  // By patch; -1 until its rays are traced.
  double farthest_hit_ = -1;
};

}  // namespace shadowlab
