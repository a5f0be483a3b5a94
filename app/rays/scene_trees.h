// Keeps a scene's trees up to date. The parts that never move share one tree, which is fastest to trace. Each
// other part is an instance of its mesh's tree, and a tree over the instances is built when any has changed.
#pragma once

#include <map>

#include "gl/storage_buffer.h"
#include "gpu/frame_state.h"
#include "gpu/gpu_scene.h"
#include "gpu/pass.h"
#include "rays/mask_atlas.h"
#include "rays/mesh_tree.h"
#include "rays/tree_store.h"

namespace shadowlab::rays {

class SceneTrees {
 public:
  SceneTrees(const GpuScene& scene, const FrameState& state);

  // Throws InputError if the scene is too large.
  void update(Timeline& timeline);
  void bind(Pass& pass) const;

  // Waits for the GPU. Throws Error if a ray has run out of steps since the last call.
  void require_finished() const;

 private:
  struct Stored {
    std::uint32_t first = 0;
    std::uint32_t end = 0;
    dmat4 to_tree{1};  // From the mesh's space, or the world.
    Box bounds;        // In that space.
  };
  struct Instance {
    Stored tree;  // From the world.
    float visibility = 1;
    bool can_move = false;
  };
  struct Refitted {
    MeshTree tree;
    Stored stored;
    std::shared_ptr<const Vertices> pose;
  };
  // It differs after any of some parts has changed, come or gone.
  struct Revision {
    std::size_t count = 0;
    std::uint64_t changed_at = 0;
    bool operator==(const Revision&) const = default;
  };

  void start_again();
  Stored store(const MeshTree& tree, std::span<const PlacedPart> parts, const dmat4& to_tree,
               const Box& bounds);
  // One for each ScaleGroup of the triangles. The parts' matrices lead to the space that the others are in.
  std::vector<Stored> store_by_scale(std::span<const PlacedPart> parts, const dvec3& anchor, double scale);
  // These two start in the space that `stretch` takes the mesh to.
  const std::vector<Stored>& rigid_trees(const Part& part, const dvec3& stretch);
  Stored refitted_tree(const Part& part, std::size_t slot, const dmat4& stretch);
  std::vector<Instance> instances();
  void write_instance(const Instance& instance, Texel* record) const;
  vec4 shift_and_scale(const dmat4& to_tree) const;  // From the anchor.
  void place_instances();

  const FrameState& state_;
  Builder builder_;
  MaskAtlas atlas_;
  TreeStore store_;
  gl::StorageBuffer unfinished_;

  std::uint64_t updated_at_ = 0;
  Revision fixed_;
  Revision all_;
  dvec3 anchor_{0};                         // Near the camera, where floats must be precise.
  std::vector<std::uint64_t> merged_keys_;  // Of its parts, rising.
  double scale_ = 1;                        // The camera's, there.
  std::vector<Stored> merged_;              // All but the first are walked as instances.
  std::map<std::pair<const Material*, std::array<double, 3>>, std::vector<Stored>> rigid_;  // By its stretch.
  std::map<const Material*, std::vector<Refitted>> refitted_;  // One for each pose that a frame has had.
  Stored instances_;                                           // Always the last in the store.
  bool has_instances_ = false;
  bool has_groups_ = false;
  bool has_masks_ = false;
  bool has_fading_ = false;
};

}  // namespace shadowlab::rays
