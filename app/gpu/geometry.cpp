#include "gpu/geometry.h"

#include <algorithm>
#include <cstddef>
#include <optional>

#include "base/limits.h"
#include "scene/recentred.h"

namespace shadowlab {
namespace {

// Attribute locations. Each of the per-vertex ones has the buffer binding of the same number.
enum Attribute : GLuint {
  kPosition,
  kUv,
  kNormal,
  kColor,
  kPreviousPosition,
  kRows,
  kPreviousRows = kRows + 3,
  kColorAndCutoff = kPreviousRows + 3,
  kIdentityAndMoved,
  kRestPosition,
  kCentreAndScale,
  kFade,
};
constexpr GLuint kInstanceBinding = kRows;

constexpr int kVariantShift = 60;
constexpr int kSurfaceShift = 30;
constexpr std::uint64_t kTextured = 1;
constexpr std::uint64_t kMasked = 2;
constexpr std::uint64_t kFading = 4;
constexpr std::uint64_t kVertexAlpha = 8;

// As glsl/core/vertex.glsl names them.
constexpr std::uint32_t kMovedBit = 1;
constexpr std::uint32_t kNoShadowBit = 2;
constexpr std::uint32_t kIsDistantBit = 4;

// `affine` starts in the space of the part's own mesh.
glm::mat3x4 rows_of(const Part& part, const dmat4& affine) {
  return {glm::transpose(part.recentred ? affine * translation(part.recentred->grid.origin) : affine)};
}

// Whether all of it is much nearer its own origin than the camera.
bool is_distant(const Part& part, const Camera& camera) {
  constexpr double kReaches = 8;
  return distance_to(part.bounds, camera.position) >
         kReaches * reach_from(dvec3(part.to_world[3]), part.bounds);
}

// As glsl/common/gbuffer_layout.glsl reads it.
std::uint32_t identity_of(const Part& part) {
  static_assert(limits::kObjects < 1 << 20 && limits::kLevels < 1 << 4);
  return part.object | (part.lod.level + 1U) << 20 |
         static_cast<std::uint32_t>(std::ceil(part.lod.progress * 255)) << 24;
}

// Where two levels are coplanar, the coarser is drawn as the nearer, whichever of them is translucent.
float depth_factor(const Part& part) {
  constexpr float kOffset = 1e-3F;
  return part.lod.progress < 0.5F ? 1 + kOffset : 1 - kOffset;
}

}  // namespace

Geometry::Geometry(const GpuScene& scene, const FrameState& state)
    : scene_(scene),
      state_(state),
      view_array_(gl::make_vertex_array()),
      depth_array_(gl::make_vertex_array()),
      instance_buffer_(gl::make_buffer()),
      deformed_buffer_(gl::make_buffer()) {
  for (const GLuint array : {view_array_.get(), depth_array_.get()}) {
    const auto add = [&](GLuint location, int floats, std::size_t offset = 0) {
      glEnableVertexArrayAttrib(array, location);
      glVertexArrayAttribFormat(array, location, floats, GL_FLOAT, GL_FALSE, offset);
      glVertexArrayAttribBinding(array, location,
                                 location == kRestPosition ? location : std::min(location, kInstanceBinding));
    };
    glVertexArrayVertexBuffer(array, kInstanceBinding, instance_buffer_.get(), 0, sizeof(Instance));
    glVertexArrayBindingDivisor(array, kInstanceBinding, 1);
    add(kPosition, 3);
    add(kUv, 3);
    add(kRestPosition, 3);
    add(kCentreAndScale, 4, offsetof(Instance, centre_and_scale));
    add(kFade, 4, offsetof(Instance, fade));
    add(kColorAndCutoff, 4, offsetof(Instance, color_and_cutoff));
    for (GLuint row = 0; row < 3; ++row) add(kRows + row, 4, offsetof(Instance, rows) + row * sizeof(vec4));
    if (array == depth_array_.get()) continue;
    for (const GLuint location : {kNormal, kColor, kPreviousPosition}) add(location, 3);
    for (GLuint row = 0; row < 3; ++row) {
      add(kPreviousRows + row, 4, offsetof(Instance, previous_rows) + row * sizeof(vec4));
    }
    add(kIdentityAndMoved, 2);
    glVertexArrayAttribIFormat(array, kIdentityAndMoved, 2, GL_UNSIGNED_INT,
                               offsetof(Instance, identity_and_moved));
  }
}

void Geometry::upload() {
  upload_deformed();
  std::erase_if(recentred_, [](const auto& entry) { return entry.first.use_count() == 1; });
  for (const Part& part : state_.now.parts) {
    if (part.recentred) recentred_.try_emplace(part.recentred, part.recentred->mesh);
  }
}

void Geometry::upload_deformed() {
  deformed_.clear();
  std::vector<vec3> data;
  const auto append = [&](const std::vector<vec3>& values) {
    const auto offset = static_cast<GLintptr>(data.size() * sizeof(vec3));
    data.insert(data.end(), values.begin(), values.end());
    return offset;
  };
  for (std::size_t i = 0; i < state_.now.parts.size(); ++i) {
    const Vertices* vertices = state_.now.parts[i].deformed.get();
    if (vertices == nullptr || deformed_.contains(vertices)) continue;
    const Offsets offsets{append(vertices->positions), append(vertices->normals),
                          append(state_.earlier(i).vertices().positions),
                          static_cast<std::uint32_t>(deformed_.size() + 1)};
    deformed_.emplace(vertices, offsets);
  }
  if (!data.empty()) gl::upload(deformed_buffer_, data, GL_STREAM_DRAW);
}

void Geometry::gather(std::span<const std::uint32_t> parts, const dmat4& from_world, std::uint64_t variants,
                      bool casters_only) {
  items_.clear();
  for (const std::uint32_t index : parts) {
    const Part& part = state_.now.parts[index];
    if (casters_only && !part.casts_shadow) continue;
    const std::uint64_t variant =
        (part.material->albedo ? kTextured : 0) | (part.material->mask ? kMasked : 0) |
        (part.mesh->alphas.empty() ? 0 : kVertexAlpha) | (part.lod.visibility < 1 ? kFading : 0);
    const std::uint64_t surface = scene_.index_of(part);
    const std::uint64_t own_vertices = part.deformed ? deformed_.at(part.deformed.get()).index
                                                     : (part.recentred ? deformed_.size() + 1 + index : 0);
    items_.push_back(
        {(variant & variants) << kVariantShift | surface << kSurfaceShift | own_vertices, index});
  }
  std::ranges::sort(items_);
  instances_.clear();
  for (const Item& item : items_) {
    const Part& part = state_.now.parts[item.part];
    const VisibilityTexture& pattern = part.material->visibility_texture;
    instances_.push_back(
        {.rows = rows_of(part, from_world * part.to_world),
         .color_and_cutoff = {part.color, part.material->alpha_cutoff},
         .centre_and_scale = {pattern.centre, pattern.scale},
         .fade = {part.lod.visibility, pattern.repeats, pattern.radial, depth_factor(part)}});
  }
}

std::int64_t Geometry::draw_view(const Pass& pass, std::span<const std::uint32_t> parts,
                                 const std::vector<const gl::Texture*>& targets, bool translucent) {
  gather(parts, state_.now.camera.from_world(),
         kTextured | kMasked | kVertexAlpha | (translucent ? 0 : kFading), false);
  const dmat4 to_previous_view = state_.before.camera.from_world();
  for (std::size_t i = 0; i < items_.size(); ++i) {
    const std::uint32_t index = items_[i].part;
    const Part& part = state_.now.parts[index];
    instances_[i].previous_rows = rows_of(part, to_previous_view * state_.earlier(index).to_world);
    instances_[i].identity_and_moved = {identity_of(part),
                                        (state_.displaced(index) ? kMovedBit : 0) |
                                            (part.casts_shadow ? 0 : kNoShadowBit) |
                                            (is_distant(part, state_.now.camera) ? kIsDistantBit : 0)};
  }
  return draw_items(pass, targets, true);
}

std::int64_t Geometry::draw_depth(const Pass& pass, std::span<const std::uint32_t> parts,
                                  const dmat4& from_world) {
  gather(parts, from_world, kMasked | kVertexAlpha | kFading, true);
  for (std::size_t i = 0; i < items_.size(); ++i) {
    const Part& part = state_.now.parts[items_[i].part];
    const int orientation = part.lod.visibility < 1 ? 0 : scene_.surface(scene_.index_of(part)).orientation;
    instances_[i].fade.w =
        static_cast<float>(glm::determinant(dmat3(part.to_world)) < 0 ? -orientation : orientation);
  }
  return draw_items(pass, {}, false);
}

void Geometry::bind_vertices(const Part& part, const GpuScene::Buffers& buffers, GLuint array) const {
  const Offsets offsets = part.deformed ? deformed_.at(part.deformed.get()) : Offsets{};
  const auto bind = [&](GLuint binding, const gl::Buffer& rest_pose, GLintptr offset) {
    glVertexArrayVertexBuffer(array, binding, (part.deformed ? deformed_buffer_ : rest_pose).get(), offset,
                              sizeof(vec3));
  };
  bind(kPosition, buffers.positions, offsets.positions);
  bind(kNormal, buffers.normals, offsets.normals);
  bind(kPreviousPosition, buffers.positions, offsets.previous_positions);
  glVertexArrayVertexBuffer(array, kRestPosition, buffers.positions.get(), 0, sizeof(vec3));
  glVertexArrayVertexBuffer(array, kUv, buffers.uvs.get(), 0, sizeof(vec3));
  glVertexArrayVertexBuffer(array, kColor, buffers.colors.get(), 0, sizeof(vec3));
  glVertexArrayElementBuffer(array, buffers.triangles.get());
}

std::int64_t Geometry::draw_items(const Pass& pass, const std::vector<const gl::Texture*>& targets,
                                  bool is_view) {
  if (items_.empty()) return 0;
  gl::upload(instance_buffer_, instances_, GL_STREAM_DRAW);
  const GLuint array = (is_view ? view_array_ : depth_array_).get();
  glBindVertexArray(array);

  std::int64_t triangles = 0;
  std::optional<Pass> active;
  for (std::size_t first = 0, end = 0; first < items_.size(); first = end) {
    while (end < items_.size() && items_[end].order == items_[first].order) ++end;
    const Part& part = state_.now.parts[items_[first].part];
    const GpuScene::Surface& surface = scene_.surface(scene_.index_of(part));
    const std::uint64_t variant = items_[first].order >> kVariantShift;
    const bool textured = (variant & kTextured) != 0;
    const bool masked = (variant & kMasked) != 0;
    const bool fading = (variant & kFading) != 0;

    if (first == 0 || variant != items_[first - 1].order >> kVariantShift) {
      active.emplace(pass).define("VERTEX_ALPHA", (variant & kVertexAlpha) != 0);
      if (textured) active->define("TEXTURED").read("u_albedo", *surface.albedo);
      if (masked) active->define("MASKED").read("u_mask", *surface.mask);
      if (fading) active->define("FADING").read("u_visibility_texture", *surface.visibility_texture);
      active->begin(targets);
    }
    if (textured) active->rebind("u_albedo", *surface.albedo);
    if (masked) active->rebind("u_mask", *surface.mask);
    if (fading) active->rebind("u_visibility_texture", *surface.visibility_texture);

    const GpuScene::Buffers& buffers = part.recentred ? recentred_.at(part.recentred) : surface.buffers;
    bind_vertices(part, buffers, array);
    glDrawElementsInstancedBaseInstance(GL_TRIANGLES, 3 * buffers.triangle_count, GL_UNSIGNED_INT, nullptr,
                                        static_cast<GLsizei>(end - first), first);
    triangles += std::int64_t{buffers.triangle_count} * static_cast<std::int64_t>(end - first);
  }
  glDisable(GL_SCISSOR_TEST);
  return triangles;
}

}  // namespace shadowlab
