#include "techniques/shadow_volumes/volumes.h"

#include <algorithm>

#include "gpu/frame_state.h"
#include "scene/recentred.h"

namespace shadowlab {
namespace {

// As in glsl/shadow_volumes/volume.vert.
constexpr GLuint kVertexAttribute = 0;
constexpr GLuint kFirstRowAttribute = 1;
constexpr GLuint kPushAttribute = 4;

template <class T>
void store(std::optional<gl::StorageBuffer>& buffer, const std::vector<T>& values) {
  const std::size_t bytes = values.size() * sizeof(T);
  if (bytes == 0) return;
  // One that has been outgrown once belongs to a mover, and gets room to spare.
  if (!buffer || buffer->bytes() < bytes) buffer.emplace(buffer ? 2 * bytes : bytes);
  buffer->upload(values);
}

std::vector<vec4> doubled(const Vertices& vertices) {
  std::vector<vec4> both;
  both.reserve(2 * vertices.positions.size());
  for (const vec3& position : vertices.positions) {
    both.emplace_back(position, 0);
    both.emplace_back(position, 1);
  }
  return both;
}

// A sun's volumes meet at infinity, which saves half of their triangles.
bool ends_in_point(const Camera& camera, const dvec4& light) {
  return light.w == 0 && !camera.is_orthographic();
}

// Otherwise every point of a part is pushed just out of the scene, since longer volumes cost more to fill.
vec2 push_for(const Frame& frame, const Box& part, const dvec4& light) {
  constexpr double kRoom = 0.02;
  constexpr double kMostEnlargement = 1024;
  const Snapshot& scene = frame.scene();
  const dvec3 centre(light);
  if (ends_in_point(scene.camera, light)) return {0, 1};
  if (light.w == 0) {
    const double across = glm::dot(glm::abs(centre), part.size() + scene.bounds.size()) / 2;
    return {1, glm::dot(centre, part.centre() - scene.bounds.centre()) + across +
                   kRoom * glm::length(scene.bounds.size())};
  }
  const double nearest = glm::distance(centre, glm::clamp(centre, part.min, part.max));
  // Z-pass draws no caps, so no ray from the camera may come in by the far end.
  const double farthest =
      std::max(glm::length(glm::max(centre - scene.bounds.min, scene.bounds.max - centre)),
               glm::distance(centre, scene.camera.position));
  const double beyond = (1 + kRoom) * farthest + near_reach(frame);
  if (nearest * kMostEnlargement > beyond) return {1, beyond / nearest - 1};
  // An orthographic view has no place for infinity.
  return scene.camera.is_orthographic() ? vec2(1, kMostEnlargement) : vec2(0, 1);
}

}  // namespace

double near_reach(const Frame& frame) {
  const Camera& camera = frame.scene().camera;
  return 1.01 * camera.near * glm::length(dvec3(frame.viewport().half_extent(camera), 1));
}

dvec4 homogeneous(const Light& light) {
  return light.type == LightType::kDirectional ? dvec4(-light.axes()[2], 0) : dvec4(light.position, 1);
}

Volumes::Volumes() : array_(gl::make_vertex_array()) {
  glEnableVertexArrayAttrib(array_.get(), kVertexAttribute);
  glVertexArrayAttribFormat(array_.get(), kVertexAttribute, 4, GL_FLOAT, GL_FALSE, 0);
  for (const dvec3& corner : corners(Box{dvec3(0), dvec3(1)})) box_.vertices.positions.emplace_back(corner);
  box_.vertices.update_bounds();
  box_.triangles = {{0, 2, 1}, {1, 2, 3}, {4, 5, 6}, {5, 7, 6}, {0, 1, 4}, {1, 5, 4},
                    {2, 6, 3}, {3, 6, 7}, {0, 4, 2}, {2, 4, 6}, {1, 3, 5}, {3, 7, 5}};
}

void Volumes::begin(const Frame& frame) {
  const bool light_moved = std::exchange(light_, homogeneous(frame.light())) != homogeneous(frame.light());
  for (auto* volumes : {&volumes_, &box_volumes_}) {
    std::erase_if(*volumes, [&](const auto& entry) {
      return !std::ranges::binary_search(frame.scene().parts, entry.first, {}, &Part::key);
    });
    for (auto& [key, volume] : *volumes) {
      if (light_moved) volume.part.reset();
    }
  }
  std::erase_if(shapes_, [](const auto& entry) { return entry.second.owner.use_count() == 1; });
}

Volumes::Shape& Volumes::shape_of(const Part& part) {
  const Mesh& mesh = *part.mesh;
  auto found = shapes_.find(&mesh);
  if (found == shapes_.end()) {
    found = shapes_.emplace(&mesh, Shape{.welded = Topology(mesh, true), .owner = part.recentred}).first;
    store(found->second.vertices, doubled(mesh.vertices));
  }
  return found->second;
}

void Volumes::update(const Camera& camera, const Part& part, bool with_caps, Volume& volume) {
  if (volume.part && volume.part->mesh == part.mesh && volume.part->same_pose(part) &&
      (volume.has_caps || !with_caps))
    return;
  Shape& shape = shape_of(part);
  const bool is_welded = !part.deformed || shape.welded.holds_for(*part.deformed);
  if (!is_welded && !shape.loose) shape.loose.emplace(*part.mesh, false);
  const VolumeTriangles made = (is_welded ? shape.welded : *shape.loose)
                                   .volume(part.vertices(), !part.deformed, part.to_world, light_, with_caps,
                                           ends_in_point(camera, light_));
  store(volume.triangles, made.triangles);
  if (part.deformed) store(volume.vertices, doubled(*part.deformed));
  volume.part = part;
  volume.has_caps = with_caps;
  volume.sides = made.sides;
  volume.count = made.triangles.size();
}

void Volumes::draw_parts(const Frame& frame, Pass& pass, std::span<const Part* const> parts, bool with_caps,
                         std::map<std::uint64_t, Volume>& volumes,
                         const std::vector<const gl::Texture*>& targets) {
  if (parts.empty()) return;
  {
    const TimedScope scope = frame.scope("silhouettes");
    for (const Part* part : parts)
      update(frame.scene().camera, with_recentred_mesh(*part), with_caps, volumes[part->key]);
  }
  const TimedScope scope = frame.scope("volumes");
  const dmat4 to_view = frame.scene().camera.from_world();
  pass.begin(targets);
  glBindVertexArray(array_.get());
  for (const Part* part : parts) {
    const Volume& volume = volumes[part->key];
    const Buffer& vertices = part->deformed ? volume.vertices : shape_of(*volume.part).vertices;
    const auto count = static_cast<GLsizei>(with_caps ? volume.count : volume.sides);
    if (count == 0 || !vertices || !volume.triangles) continue;
    const mat4 rows = glm::transpose(to_view * volume.part->to_world);
    for (int row = 0; row < 3; ++row) glVertexAttrib4fv(kFirstRowAttribute + row, &rows[row].x);
    const vec2 push = push_for(frame, part->bounds, light_);
    glVertexAttrib2fv(kPushAttribute, &push.x);
    glVertexArrayVertexBuffer(array_.get(), kVertexAttribute, vertices->name(), 0, sizeof(vec4));
    glVertexArrayElementBuffer(array_.get(), volume.triangles->name());
    glDrawElements(GL_TRIANGLES, 3 * count, GL_UNSIGNED_INT, nullptr);
    frame.count_triangles(count);
  }
}

void Volumes::draw(const Frame& frame, Pass pass, std::span<const Part* const> parts, bool with_caps,
                   const std::vector<const gl::Texture*>& targets) {
  draw_parts(frame, pass, parts, with_caps, volumes_, targets);
}

bool Volumes::draw_boxes(const Frame& frame, Pass pass, std::span<const Part* const> parts,
                         const std::vector<const gl::Texture*>& targets) {
  constexpr double kRoom = 0.01;  // So that a part's own surfaces are well inside its box.
  std::vector<Part> boxes;
  std::vector<const Part*> listed;
  boxes.reserve(parts.size());
  for (const Part* part : parts) {
    const Box& own = part->vertices().bounds;
    const Box box = own.padded(dvec3(kRoom * glm::length(own.size())));
    Part& made = boxes.emplace_back(Part{.mesh = &box_, .key = part->key});
    made.place(part->to_world * translation(box.min) * scaling(box.size()));
    if (light_.w != 0 && made.bounds.overlaps({dvec3(light_), dvec3(light_)})) return false;
    listed.push_back(&made);
  }
  draw_parts(frame, pass, listed, true, box_volumes_, targets);
  return true;
}

}  // namespace shadowlab
