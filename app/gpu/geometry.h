// Draws parts of the scene, instanced, into whatever a pass targets.
#pragma once

#include <map>
#include <span>
#include <unordered_map>
#include <vector>

#include "gpu/device.h"
#include "gpu/frame_state.h"
#include "gpu/gpu_scene.h"
#include "gpu/pass.h"

namespace shadowlab {

class Geometry {
 public:
  Geometry(const GpuScene& scene, const FrameState& state);

  // Once a frame, before any draw: sends skinned and morphed vertices, and newly recentred meshes, to the
  // GPU.
  void upload();

  // Both return the number of triangles drawn. Matrices are composed here in double precision, so
  // the GPU never sees a world coordinate. The attributes are in glsl/core/vertex.glsl.
  // Fading parts are cut by their visibility textures, unless they are drawn `translucent`.
  std::int64_t draw_view(const Pass& pass, std::span<const std::uint32_t> parts,
                         const std::vector<const gl::Texture*>& targets, bool translucent);
  // Leaves out the parts that cast no shadow.
  std::int64_t draw_depth(const Pass& pass, std::span<const std::uint32_t> parts, const dmat4& from_world);

 private:
  struct Instance {
    glm::mat3x4 rows;           // Of the matrix from the mesh's space.
    glm::mat3x4 previous_rows;  // To the previous frame's view space.
    vec4 color_and_cutoff;
    uvec2 identity_and_moved;
    vec4 centre_and_scale;
    vec4 fade;
  };
  struct Item {
    std::uint64_t order;  // Shader variant, then surface, then deformed vertices or a recentred part.
    std::uint32_t part;
    auto operator<=>(const Item&) const = default;
  };
  struct Offsets {  // In bytes, into deformed_buffer_.
    GLintptr positions;
    GLintptr normals;
    GLintptr previous_positions;
    std::uint32_t index;  // From 1.
  };

  void upload_deformed();
  // Makes an item and an instance of each part. `variants` has the bits of those that the pass tells apart.
  void gather(std::span<const std::uint32_t> parts, const dmat4& from_world, std::uint64_t variants,
              bool casters_only);
  void bind_vertices(const Part& part, const GpuScene::Buffers& buffers, GLuint array) const;
  std::int64_t draw_items(const Pass& pass, const std::vector<const gl::Texture*>& targets, bool is_view);

  const GpuScene& scene_;
  const FrameState& state_;
  gl::VertexArray view_array_;
  gl::VertexArray depth_array_;
  gl::Buffer instance_buffer_;
  gl::Buffer deformed_buffer_;
  std::unordered_map<const Vertices*, Offsets> deformed_;
  std::map<std::shared_ptr<const RecentredMesh>, GpuScene::Buffers> recentred_;
  std::vector<Item> items_;
  std::vector<Instance> instances_;
};

}  // namespace shadowlab
