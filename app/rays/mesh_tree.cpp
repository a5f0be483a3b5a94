#include "rays/mesh_tree.h"

#include <bit>

#include "rays/mask_atlas.h"

namespace shadowlab::rays {
namespace {

std::uint32_t flags_of(const Part& part) {
  return (part.material->mask ? kMasked : 0) | (part.material->visibility_texture.image ? kFades : 0);
}

std::uint32_t record_texels(std::uint32_t flags) {
  return 3 + ((flags & kMasked) != 0 ? 3 : 0) + ((flags & kFades) != 0 ? 4 : 0);
}

Item bounds_of(const std::vector<vec3>& positions, const glm::uvec4& corners) {
  Item item;
  for (int i = 0; i < 4; ++i) item.add(positions[corners[i]], positions[corners[i]]);
  return item;
}

// None unless the two share an edge.
std::optional<glm::uvec4> join(const uvec3& first, const uvec3& second) {
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) {
      if (first[i] == second[j] && first[(i + 2) % 3] == second[(j + 1) % 3])
        return glm::uvec4(first[i], first[(i + 1) % 3], first[(i + 2) % 3], second[(j + 2) % 3]);
    }
  }
  return std::nullopt;
}

bool is_flat(const std::vector<vec3>& positions, const glm::uvec4& corners) {
  constexpr double kLeastCosine = 0.999999;
  const auto edge = [&](int i) { return dvec3(positions[corners[i]]) - dvec3(positions[corners[0]]); };
  const dvec3 first = glm::cross(edge(1), edge(2));
  const dvec3 second = glm::cross(edge(2), edge(3));
  return glm::dot(first, second) > kLeastCosine * glm::length(first) * glm::length(second);
}

// The x of all four, then their y, and so on.
template <int N, class Value>
Texel* write_corners(Texel* record, const glm::uvec4& corners, Value value) {
  for (int i = 0; i < 4; ++i) {
    const auto point = value(corners[i]);
    for (int axis = 0; axis < N; ++axis) record[axis][i] = std::bit_cast<std::uint32_t>(point[axis]);
  }
  return record + N;
}

}  // namespace

std::uint64_t least_texels(const Part& part) {
  return part.mesh->triangles.size() / 2 * (1 + record_texels(flags_of(part)));
}

MeshTree::MeshTree(const Builder& builder, std::span<const PlacedPart> parts) {
  place_vertices(parts);
  for (std::uint32_t i = 0; i < parts.size(); ++i) pair_triangles(parts[i], i);
  bound_quads(parts);
  tree_.emplace(builder, items_);
}

void MeshTree::refit(std::span<const PlacedPart> parts) {
  place_vertices(parts);
  bound_quads(parts);
}

void MeshTree::place_vertices(std::span<const PlacedPart> parts) {
  positions_.clear();
  for (const auto& [part, to_tree, triangles] : parts) {
    std::vector<vec3>& placed = positions_.emplace_back(part->vertices().positions);
    for (vec3& position : placed) position = transform_point(to_tree, position);
  }
}

void MeshTree::pair_triangles(const PlacedPart& placed, std::uint32_t index) {
  const Part& part = *placed.part;
  constexpr float kMostPairArea = 1.25F;  // Of the two boxes' sum. A leaf less is worth a looser box.
  const std::vector<vec3>& positions = positions_[index];
  const std::vector<uvec3>& triangles = placed.triangles ? *placed.triangles : part.mesh->triangles;
  const auto alone = [&](std::size_t i) { return glm::uvec4(triangles[i], triangles[i].z); };
  const auto area = [&](const glm::uvec4& corners) { return bounds_of(positions, corners).area(); };
  // A leaf gives one hit. Were that in a hole, one on its other triangle would be lost.
  const bool has_holes = flags_of(part) != 0;
  for (std::size_t i = 0; i < triangles.size(); ++i) {
    const auto pair = i + 1 < triangles.size() ? join(triangles[i], triangles[i + 1]) : std::nullopt;
    const bool pairs = pair && (!has_holes || (!part.deformed && is_flat(positions, *pair))) &&
                       area(*pair) <= kMostPairArea * (area(alone(i)) + area(alone(i + 1)));
    quads_.push_back({pairs ? *pair : alone(i), index});
    i += pairs ? 1 : 0;
  }
}

void MeshTree::bound_quads(std::span<const PlacedPart> parts) {
  items_.clear();
  items_.reserve(quads_.size());
  for (const auto& [corners, part] : quads_) {
    Item& item = items_.emplace_back(bounds_of(positions_[part], corners));
    item.flags = flags_of(*parts[part].part);
    item.record_texels = record_texels(item.flags);
  }
}

void MeshTree::write(std::span<const PlacedPart> parts, const MaskAtlas& atlas, std::span<Texel> data,
                     std::uint32_t first) const {
  tree_->write_nodes(items_, data, first);
  for (std::size_t i = 0; i < quads_.size(); ++i) {
    const Quad& quad = quads_[i];
    const Mesh& mesh = *parts[quad.part].part->mesh;
    const Material& material = *parts[quad.part].part->material;
    Texel* record = &data[first + tree_->record_of(i)];
    record = write_corners<3>(record, quad.corners,
                              [&](unsigned corner) { return positions_[quad.part][corner]; });
    if (material.mask) {
      record = write_corners<2>(record, quad.corners, [&](unsigned corner) {
        return mesh.uvs.empty() ? vec2(0) : mesh.uvs[corner];
      });
      vec4 clearness(0);
      for (int corner = 0; corner < 4 && !mesh.alphas.empty(); ++corner)
        clearness[corner] = 1 - mesh.alphas[quad.corners[corner]];
      *record++ = {atlas.mask_of(material), std::bit_cast<std::uint32_t>(material.alpha_cutoff),
                   glm::packUnorm4x8(clearness)};
    }
    if (const VisibilityTexture& pattern = material.visibility_texture; pattern.image) {
      record = write_corners<3>(record, quad.corners, [&](unsigned corner) {
        return (mesh.vertices.positions[corner] - pattern.centre) * pattern.scale;
      });
      *record = {atlas.pattern_of(material), std::bit_cast<uvec2>(vec2(pattern.repeats, pattern.radial))};
    }
  }
}

}  // namespace shadowlab::rays
