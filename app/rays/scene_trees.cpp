#include "rays/scene_trees.h"

#include <algorithm>
#include <bit>
#include <glm/gtc/matrix_inverse.hpp>
#include <set>

#include "base/error.h"
#include "gpu/timed_scope.h"
#include "rays/scale_groups.h"
#include "scene/recentred.h"

namespace shadowlab::rays {
namespace {

// A mesh is instanced once its copies would have more triangles than this.
constexpr std::size_t kMostCopiedTriangles = 100'000;
// The trees start again when the camera is this many near planes from the anchor.
constexpr double kFarthestAnchor = 65536;
// Vast triangles are split down to this many times the camera's scale.
constexpr double kFinestScales = 16;
// Three rows of a matrix; then its tree's start and end, its visibility, and whether it can move.
constexpr std::uint32_t kInstanceTexels = 4;
// The shift and scale to the space of a tree of instances; then its end.
constexpr std::uint32_t kHeaderTexels = 2;

// In floats, a ray cannot be taken through a matrix whose axes differ much in length. So the tree is built
// for the mesh scaled by this, which takes most of that difference, and is the same for copies that are about
// alike.
dvec3 stretch_of(const Part& part) {
  constexpr double kStep = 256;
  const dvec3 lengths(glm::length(part.to_world[0]), glm::length(part.to_world[1]),
                      glm::length(part.to_world[2]));
  dvec3 stretch(1);
  for (int axis = 0; axis < 3; ++axis) {
    while (lengths[axis] * kStep < stretch[axis] * largest_of(lengths)) stretch[axis] /= kStep;
  }
  return stretch;
}

// Whether its matrix presses the mesh's axes so nearly into one plane that rays cannot be taken into its
// space.
bool is_flattened(const Part& part) {
  constexpr double kLeastVolume = 1e-3;
  const dmat3 axes(part.to_world);
  return !(std::abs(glm::determinant(axes)) >
           kLeastVolume * glm::length(axes[0]) * glm::length(axes[1]) * glm::length(axes[2]));
}

}  // namespace

SceneTrees::SceneTrees(const GpuScene& scene, const FrameState& state)
    : state_(state), atlas_(scene.materials()), unfinished_(sizeof(GLuint)) {
  has_masks_ = std::ranges::any_of(scene.materials(),
                                   [](const Material* material) { return material->mask != nullptr; });
}

void SceneTrees::update(Timeline& timeline) {
  if (updated_at_ == state_.serial) return;
  const TimedScope scope(timeline, "ray_trees");
  Revision fixed;
  Revision all;
  for (std::size_t i = 0; i < state_.now.parts.size(); ++i) {
    if (!state_.now.parts[i].casts_shadow) continue;
    const auto add = [&](Revision& to) {
      to = {to.count + 1, std::max(to.changed_at, state_.changed_at[i])};
    };
    add(all);
    if (state_.now.parts[i].is_fixed) add(fixed);
  }
  const Camera& camera = state_.now.camera;
  const bool is_stale = updated_at_ == 0 || state_.is_first || fixed != fixed_ ||
                        glm::distance(camera.position, anchor_) > kFarthestAnchor * camera.near;
  updated_at_ = 0;  // Until it is whole again.
  if (is_stale) start_again();
  if (is_stale || all != all_) place_instances();
  store_.upload();
  fixed_ = fixed;
  all_ = all;
  updated_at_ = state_.serial;
}

void SceneTrees::start_again() {
  anchor_ = state_.now.camera.position;
  scale_ = state_.now.camera.scale();
  std::map<const Material*, std::size_t> copies;
  for (const Part& part : state_.now.parts)
    copies[part.material] += part.is_fixed && part.casts_shadow ? 1 : 0;
  std::vector<Part> merged;
  std::set<std::pair<const Material*, const Vertices*>> instanced;
  std::uint64_t texels = 0;
  merged_keys_.clear();
  for (const Part& part : state_.now.parts) {
    if (!part.casts_shadow) continue;
    const bool is_merged =
        part.is_fixed && (copies[part.material] - 1) * part.mesh->triangles.size() <= kMostCopiedTriangles;
    if (is_merged || instanced.emplace(part.material, part.deformed.get()).second)
      texels += least_texels(part);
    if (!is_merged) continue;
    merged.push_back(part);
    merged_keys_.push_back(part.key);
  }
  TreeStore::require_room(texels);
  merged = recentred_casters(merged, anchor_, kFinestScales * scale_);
  std::vector<PlacedPart> parts;
  parts.reserve(merged.size());
  for (const Part& part : merged) parts.push_back({&part, part.to_world});
  rigid_.clear();
  refitted_.clear();
  store_.truncate(0);
  merged_ = store_by_scale(parts, anchor_, scale_);
  instances_.first = store_.size();
}

SceneTrees::Stored SceneTrees::store(const MeshTree& tree, std::span<const PlacedPart> parts,
                                     const dmat4& to_tree, const Box& bounds) {
  const std::uint32_t first = store_.append(tree.texels());
  tree.write(parts, atlas_, store_.change(first, tree.texels()), first);
  return {first, first + tree.texels(), to_tree, bounds};
}

std::vector<SceneTrees::Stored> SceneTrees::store_by_scale(std::span<const PlacedPart> parts,
                                                           const dvec3& anchor, double scale) {
  std::vector<Box> boxes;
  std::vector<std::size_t> starts;  // Of each part's boxes.
  for (const PlacedPart& placed : parts) {
    starts.push_back(boxes.size());
    std::vector<dvec3> points;
    for (const vec3& position : placed.part->vertices().positions)
      points.push_back(transform_point(placed.to_tree, position));
    for (const uvec3& triangle : placed.part->mesh->triangles) {
      Box& box = boxes.emplace_back();
      for (int i = 0; i < 3; ++i) box.add(points[triangle[i]]);
    }
  }
  const std::vector<ScaleGroup> groups = group_by_scale(boxes, anchor, scale);
  boxes = {};
  std::vector<Stored> trees;
  for (const auto& [items, bounds] : groups) {
    const dmat4 to_tree = to_tree_space(bounds, nearest_in(bounds, anchor));
    std::vector<PlacedPart> members;
    for (auto item = items.begin(); item != items.end();) {
      const std::size_t index = std::ranges::upper_bound(starts, *item) - starts.begin() - 1;
      const std::vector<uvec3>& all = parts[index].part->mesh->triangles;
      std::vector<uvec3> own;
      for (; item != items.end() && *item - starts[index] < all.size(); ++item)
        own.push_back(all[*item - starts[index]]);
      members.push_back({parts[index].part, to_tree * parts[index].to_tree, std::move(own)});
    }
    trees.push_back(store(MeshTree(builder_, members), members, to_tree, bounds));
  }
  return trees;
}

const std::vector<SceneTrees::Stored>& SceneTrees::rigid_trees(const Part& part, const dvec3& stretch) {
  std::vector<Stored>& trees = rigid_[{part.material, {stretch.x, stretch.y, stretch.z}}];
  // Its copies may be anywhere, so only crowding can split it.
  if (trees.empty())
    trees = store_by_scale(std::array{PlacedPart{&part, scaling(stretch)}},
                           stretch * part.vertices().bounds.centre(), kInfinity);
  return trees;
}

SceneTrees::Stored SceneTrees::refitted_tree(const Part& part, std::size_t slot, const dmat4& stretch) {
  const Box bounds = transform_box(stretch, part.vertices().bounds);
  const dmat4 to_tree = to_tree_space(bounds, bounds.centre());
  const std::array placed{PlacedPart{&part, to_tree * stretch}};
  std::vector<Refitted>& slots = refitted_[part.material];
  if (slot == slots.size()) {
    MeshTree tree(builder_, placed);
    const Stored stored = store(tree, placed, placed[0].to_tree, bounds);
    slots.push_back({std::move(tree), stored, part.deformed});
  }
  auto& [tree, stored, pose] = slots[slot];
  if (stored.to_tree != placed[0].to_tree ||
      (pose != part.deformed && (!pose || pose->positions != part.vertices().positions))) {
    tree.refit(placed);
    tree.write(placed, atlas_, store_.change(stored.first, tree.texels()), stored.first);
    stored.to_tree = placed[0].to_tree;
  }
  pose = part.deformed;
  return {stored.first, stored.end, to_tree, bounds};
}

std::vector<SceneTrees::Instance> SceneTrees::instances() {
  std::vector<Instance> all;
  for (const Stored& tree : std::span(merged_).subspan(1)) all.push_back({tree});
  std::map<const Material*, std::size_t> slots_used;
  std::map<std::tuple<const Material*, const Vertices*, double, double, double>, Stored> posed;
  for (const Part& part : state_.now.parts) {
    if (!part.casts_shadow || part.mesh->triangles.empty() ||
        std::ranges::binary_search(merged_keys_, part.key))
      continue;
    const auto add = [&](Stored tree, const dmat4& to_world) {
      tree.to_tree *= glm::affineInverse(to_world);
      tree.bounds = transform_box(to_world, tree.bounds);
      all.push_back({tree, part.lod.visibility, !part.is_fixed});
    };
    if (is_flattened(part)) {
      add(refitted_tree(part, slots_used[part.material]++, part.to_world), dmat4(1));
      continue;
    }
    const dvec3 stretch = stretch_of(part);
    const dmat4 to_world = part.to_world * scaling(1.0 / stretch);
    if (part.deformed) {
      const auto [tree, is_new] =
          posed.try_emplace({part.material, part.deformed.get(), stretch.x, stretch.y, stretch.z});
      if (is_new) tree->second = refitted_tree(part, slots_used[part.material]++, scaling(stretch));
      add(tree->second, to_world);
    } else {
      for (const Stored& tree : rigid_trees(part, stretch)) add(tree, to_world);
    }
  }
  return all;
}

void SceneTrees::write_instance(const Instance& instance, Texel* record) const {
  const mat4 rows = glm::transpose(instance.tree.to_tree * translation(anchor_));
  for (int row = 0; row < 3; ++row) record[row] = std::bit_cast<Texel>(rows[row]);
  record[3] = {instance.tree.first, instance.tree.end, std::bit_cast<std::uint32_t>(instance.visibility),
               instance.can_move ? 1 : 0};
}

vec4 SceneTrees::shift_and_scale(const dmat4& to_tree) const {
  return {transform_point(to_tree, anchor_), to_tree[0].x};
}

// Where there are several groups, their trees follow each other, each behind a header.
void SceneTrees::place_instances() {
  store_.truncate(instances_.first);
  const std::vector<Instance> all = instances();
  has_instances_ = !all.empty();
  has_fading_ = std::ranges::any_of(all, [](const Instance& instance) { return instance.visibility < 1; });
  std::vector<Box> boxes;
  boxes.reserve(all.size());
  for (const Instance& instance : all) boxes.push_back(instance.tree.bounds);
  const std::vector<ScaleGroup> groups = group_by_scale(boxes, anchor_, scale_);
  has_groups_ = groups.size() > 1;
  instances_.first = store_.size();
  for (const ScaleGroup& group : groups) {
    const dmat4 to_top = to_tree_space(group.bounds, nearest_in(group.bounds, anchor_));
    instances_.to_tree = to_top;
    std::vector<Item> items;
    for (const std::uint32_t index : group.items) {
      const Box box = transform_box(to_top, boxes[index]);
      items.push_back({box.min, box.max, kInstanceTexels});
    }
    const Tree top(builder_, items);
    const std::uint32_t header_texels = has_groups_ ? kHeaderTexels : 0;
    const std::uint32_t header = store_.append(header_texels + top.texels());
    const std::uint32_t first = header + header_texels;
    const std::span<Texel> data = store_.change(header, header_texels + top.texels());
    if (has_groups_) {
      data[header] = std::bit_cast<Texel>(shift_and_scale(to_top));
      data[header + 1] = Texel(store_.size());
    }
    top.write_nodes(items, data, first);
    for (std::size_t i = 0; i < items.size(); ++i)
      write_instance(all[group.items[i]], &data[first + top.record_of(i)]);
  }
  instances_.end = store_.size();
}

void SceneTrees::bind(Pass& pass) const {
  const Camera& camera = state_.now.camera;
  pass.in_batches()
      .define("RAYS_INSTANCES", has_instances_)
      .define("RAYS_GROUPS", has_groups_)
      .define("RAYS_MASKS", has_masks_)
      .define("RAYS_FADING", has_fading_)
      .read("u_ray_data", store_.texture())
      .set("u_ray_data_rows", 1.0 / store_.texture().size().y)
      .set("u_view_to_anchor", mat3(camera.axes()))
      .set("u_eye_from_anchor", vec3(camera.position - anchor_))
      .set("u_to_merged", shift_and_scale(merged_.front().to_tree))
      .set("u_merged_end", static_cast<int>(merged_.front().end))
      .set("u_to_instances", shift_and_scale(instances_.to_tree))
      .set("u_instances", ivec2(instances_.first, instances_.end))
      .tally("UnfinishedRays", unfinished_);
  if (atlas_.texture())
    pass.read("u_ray_masks", atlas_.texture()).set("u_ray_mask_texel", 1.0F / vec2(atlas_.texture().size()));
}

void SceneTrees::require_finished() const {
  const GLuint count = unfinished_.download<GLuint>().front();
  if (count == 0) return;
  unfinished_.clear();
  throw Error(
      "{} rays ran out of steps, so the shadows are wrong. Raise ray_steps, or trace fewer rays in a pass; "
      "llvmpipe stops a shader after 65,535 turns of its loops",
      count);
}

}  // namespace shadowlab::rays
