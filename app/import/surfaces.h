// The steps from a file's mesh and material to a surface, which are the same for every format.
#pragma once

#include <optional>

#include "import/texture_library.h"
#include "scene/model.h"

namespace shadowlab {

// We draw no partial coverage, so a blended surface is there where it is at least this opaque.
constexpr float kBlendCutoff = 0.5F;

// A material as a file has it.
struct Look {
  struct Map {
    TexturePtr texture;
    mat3 to_uv{1};  // From the mesh's coordinates, to those with v running up the image.
  };

  vec3 color{0.8F};
  Map albedo;
  Map mask;
  float alpha = 1;   // Times the mask's and the vertices'.
  float cutoff = 0;  // 0 for an opaque material.
  bool is_glass = false;

  bool is_all_cut_out() const { return alpha < cutoff; }
  bool has_mask() const;
  bool has_textures() const { return albedo.texture || mask.texture; }
};

// For a blended material. It warns if no point of the mesh reaches kBlendCutoff.
void warn_if_too_clear(const ModelSource& source, const std::string& material, const Look& look,
                       const std::vector<float>& vertex_alphas = {});

// Gives the surface its mesh and material. Its bones and morph targets must be there already; their weights
// need not sum to 1. A mesh without normals is flat. Throws InputError if a vertex is not finite.
void finish_surface(Model::Surface& surface, Mesh mesh, const Look& look);

}  // namespace shadowlab
