#include "gpu/gpu_scene.h"

#include <set>

#include "gl/context.h"

namespace shadowlab {
namespace {

template <class T>
gl::Buffer static_buffer(const std::vector<T>& values) {
  gl::Buffer buffer = gl::make_buffer();
  gl::upload(buffer, values, GL_STATIC_DRAW);
  return buffer;
}

std::vector<vec3> uvs_and_alphas(const Mesh& mesh) {
  std::vector<vec3> values(mesh.vertices.positions.size());
  for (std::size_t v = 0; v < values.size(); ++v)
    values[v] = {mesh.uvs.empty() ? vec2(0) : mesh.uvs[v], mesh.alphas.empty() ? 1 : mesh.alphas[v]};
  return values;
}

GLint to_gl(Wrap wrap) {
  if (wrap == Wrap::kMirror) return GL_MIRRORED_REPEAT;
  return wrap == Wrap::kRepeat ? GL_REPEAT : GL_CLAMP_TO_EDGE;
}

}  // namespace

GpuScene::Buffers::Buffers(const Mesh& mesh)
    : positions(static_buffer(mesh.vertices.positions)),
      normals(static_buffer(mesh.vertices.normals)),
      uvs(static_buffer(uvs_and_alphas(mesh))),
      colors(static_buffer(mesh.colors.empty() ? std::vector(mesh.vertices.positions.size(), vec3(1))
                                               : mesh.colors)),
      triangles(static_buffer(mesh.triangles)),
      triangle_count(static_cast<int>(mesh.triangles.size())) {}

GpuScene::GpuScene(const Scene& scene) : scene_(scene) {
  upload(scene.objects);
  gl::check_errors("uploading the scene");
}

void GpuScene::upload(const std::vector<SceneObject>& objects) {
  std::set<const LodChain*> chains;
  for (const SceneObject& object : objects) {
    if (object.chain && chains.insert(object.chain.get()).second) {
      for (const LodChain::Level& level : object.chain->levels) upload(level.objects);
    }
    if (!object.model) continue;
    for (const Model::Surface& source : object.model->surfaces) {
      if (!index_by_material_.try_emplace(&source.material, surfaces_.size()).second) continue;
      materials_.push_back(&source.material);
      const Mesh& mesh = *source.mesh;
      surfaces_.push_back({
          .buffers = Buffers(mesh),
          .orientation = source.material.mask ? 0 : mesh.orientation(),
          .albedo = upload(source.material.albedo.get()),
          .mask = upload(source.material.mask.get()),
          .visibility_texture = upload(source.material.visibility_texture.image.get()),
      });
    }
  }
}

const gl::Texture* GpuScene::upload(const Texture* texture) {
  if (texture == nullptr) return nullptr;
  gl::Texture& uploaded = textures_[texture];
  if (!uploaded) {
    // The G-buffer keeps albedo in sRGB, so texels go there as they are.
    const ColorImage& image = texture->image;
    uploaded = gl::Texture(image.size, GL_RGBA8, gl::mip_levels(image.size));
    uploaded.upload(GL_RGBA, GL_UNSIGNED_BYTE, image.pixels.data(), ivec2(0), image.size);
    glGenerateTextureMipmap(uploaded.name());
    uploaded.set(GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    uploaded.set(GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    uploaded.set(GL_TEXTURE_WRAP_S, to_gl(texture->wrap[0]));
    uploaded.set(GL_TEXTURE_WRAP_T, to_gl(texture->wrap[1]));
  }
  return &uploaded;
}

}  // namespace shadowlab
