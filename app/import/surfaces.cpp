#include "import/surfaces.h"

#include <meshoptimizer.h>

#include <algorithm>
#include <glm/gtc/type_ptr.hpp>

#include "base/error.h"
#include "import/textures.h"

namespace shadowlab {
namespace {

template <class Vector>
bool is_finite(const Vector& v) {
  return !glm::any(glm::isnan(v)) && !glm::any(glm::isinf(v));
}

// Merges equal vertices. assimp 5.2's own step for this loses bone weights, so it is not used.
void weld(Mesh& mesh) {
  const std::size_t count = mesh.vertices.positions.size();
  const auto each_stream = [&](auto function) {
    function(mesh.vertices.positions);
    function(mesh.vertices.normals);
    if (!mesh.uvs.empty()) function(mesh.uvs);
    if (!mesh.colors.empty()) function(mesh.colors);
    if (!mesh.alphas.empty()) function(mesh.alphas);
  };
  std::vector<meshopt_Stream> streams;
  each_stream([&](auto& values) { streams.push_back({values.data(), sizeof values[0], sizeof values[0]}); });
  unsigned* indices = glm::value_ptr(mesh.triangles.front());
  const std::size_t index_count = 3 * mesh.triangles.size();
  std::vector<unsigned> remap(count);
  const std::size_t unique = meshopt_generateVertexRemapMulti(remap.data(), indices, index_count, count,
                                                              streams.data(), streams.size());
  meshopt_remapIndexBuffer(indices, indices, index_count, remap.data());
  each_stream([&](auto& values) {
    meshopt_remapVertexBuffer(values.data(), values.data(), count, sizeof values[0], remap.data());
    values.resize(unique);
  });
}

// A mesh has one set of coordinates. The mask, which decides the shadow, has first claim on it.
Material apply_look(Mesh& mesh, Look look) {
  static const auto kSolid = std::make_shared<const Texture>(Texture{ColorImage(ivec2(1), u8vec4(255))});
  if (mesh.uvs.empty()) look.albedo = look.mask = {};
  if (!look.has_mask()) look.mask = {};
  if (look.mask.texture && look.albedo.texture && look.mask.to_uv != look.albedo.to_uv)
    look.color *= mean_color(*std::exchange(look.albedo.texture, nullptr));
  if (!look.has_textures()) mesh.uvs.clear();
  for (vec2& uv : mesh.uvs) {
    uv = (look.mask.texture ? look.mask : look.albedo).to_uv * vec3(uv, 1);
    if (!is_finite(uv)) uv = vec2(0);
  }

  Material material{look.color, look.albedo.texture, look.mask.texture};
  material.is_glass = look.is_glass;
  if (look.cutoff > 0) material.alpha_cutoff = look.cutoff / look.alpha;
  for (float& alpha : mesh.alphas) alpha = std::round(255 * std::fmin(std::fmax(alpha, 0.0F), 1.0F)) / 255;
  const float harmless = material.mask ? 1 : material.alpha_cutoff;
  if (look.cutoff <= 0 || std::ranges::all_of(mesh.alphas, [&](float alpha) { return alpha >= harmless; }))
    mesh.alphas.clear();
  if (!material.mask && !mesh.alphas.empty()) material.mask = kSolid;
  return material;
}

void normalise_weights(std::vector<Model::Bone>& bones, std::size_t vertices) {
  std::vector<float> total(bones.empty() ? 0 : vertices);
  for (const Model::Bone& bone : bones) {
    for (const auto& [vertex, weight] : bone.influences) total[vertex] += weight;
  }
  for (Model::Bone& bone : bones) {
    for (auto& [vertex, weight] : bone.influences) weight /= total[vertex];
  }
}

}  // namespace

bool Look::has_mask() const {
  return cutoff > 0 && mask.texture && has_transparency(mask.texture->image);
}

void warn_if_too_clear(const ModelSource& source, const std::string& material, const Look& look,
                       const std::vector<float>& vertex_alphas) {
  float opacity = look.alpha * (vertex_alphas.empty() ? 1 : std::ranges::max(vertex_alphas));
  if (look.mask.texture) {
    const std::vector<u8vec4>& texels = look.mask.texture->image.pixels;
    const auto alpha_of = [](const u8vec4& texel) { return static_cast<float>(texel.a) / 255; };
    if (std::ranges::any_of(texels,
                            [&](const u8vec4& texel) { return opacity * alpha_of(texel) >= look.cutoff; }))
      return;
    opacity *= alpha_of(std::ranges::max(texels, {}, alpha_of));
  }
  if (opacity >= look.cutoff) return;
  source.warn(fmt::format(
      "{} has an opacity of {:.3g}, so its faces are left out: a blended surface with an alpha under {} is "
      "not drawn, and casts no shadow",
      material, opacity, kBlendCutoff));
}

void finish_surface(Model::Surface& surface, Mesh mesh, const Look& look) {
  const std::size_t count = mesh.vertices.positions.size();
  for (std::size_t v = 0; v < count; ++v) {
    if (!is_finite(mesh.vertices.positions[v])) throw InputError("vertex {} is not a finite number", v);
  }
  // A zero normal makes the G-buffer use the triangle's own.
  mesh.vertices.normals.resize(count, vec3(0));
  std::ranges::replace_if(mesh.vertices.normals, std::not_fn(is_finite<vec3>), vec3(0));
  surface.material = apply_look(mesh, look);
  normalise_weights(surface.bones, count);
  // Bones and morph targets count on the vertices' order.
  if (surface.bones.empty() && surface.morph_targets.empty()) weld(mesh);

  // Centre a mesh that lies far from its origin. The subtraction is exact there.
  mesh.vertices.update_bounds();
  const Box bounds = mesh.vertices.bounds;
  constexpr double kFarOff = 4;  // Times its own size.
  surface.origin = vec3(
      glm::mix(dvec3(0), bounds.centre(),
               glm::greaterThan(glm::abs(bounds.centre()), dvec3(kFarOff * glm::length(bounds.size())))));
  for (vec3& position : mesh.vertices.positions) position -= vec3(surface.origin);
  mesh.vertices.update_bounds();

  surface.mesh = std::make_shared<const Mesh>(std::move(mesh));
}

}  // namespace shadowlab
