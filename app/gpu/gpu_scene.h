// A scene's meshes and textures on the GPU. Renderers of the same scene share one.
#pragma once

#include <unordered_map>
#include <vector>

#include "gl/texture.h"
#include "scene/scene.h"

namespace shadowlab {

class Bvh;
class MeshPieces;

class GpuScene {
 public:
  struct Buffers {
    explicit Buffers(const Mesh& mesh);

    gl::Buffer positions;
    gl::Buffer normals;
    gl::Buffer uvs;  // Each with its vertex's alpha.
    gl::Buffer colors;
    gl::Buffer triangles;
    int triangle_count = 0;
  };

  // One mesh with one material.
  struct Surface {
    Buffers buffers;
    int orientation = 0;  // As Mesh::orientation(); 0 if masked.
    const gl::Texture* albedo = nullptr;
    const gl::Texture* mask = nullptr;
    const gl::Texture* visibility_texture = nullptr;
    mutable std::shared_ptr<MeshPieces> pieces;  // Made when a shadow map's fit first needs them.
  };

  // Keeps the reference. The scene's camera and lights may be edited between frames; its objects not.
  explicit GpuScene(const Scene& scene);

  const Scene& scene() const { return scene_; }
  // Indices follow the scene file's order, so that draws are sorted alike in every run.
  std::uint32_t index_of(const Part& part) const { return index_by_material_.at(part.material); }
  const Surface& surface(std::uint32_t index) const { return surfaces_[index]; }
  const std::vector<const Material*>& materials() const { return materials_; }  // By the same index.

  mutable std::shared_ptr<Bvh> static_bvh;  // Made when a shadow map's fit first casts rays.

 private:
  void upload(const std::vector<SceneObject>& objects);
  const gl::Texture* upload(const Texture* texture);

  const Scene& scene_;
  std::vector<Surface> surfaces_;
  std::vector<const Material*> materials_;
  std::unordered_map<const Material*, std::uint32_t> index_by_material_;
  std::unordered_map<const Texture*, gl::Texture> textures_;
};

}  // namespace shadowlab
