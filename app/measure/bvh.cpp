#include "measure/bvh.h"

#include <cstring>
#include <glm/gtc/type_ptr.hpp>

#include "base/error.h"

namespace shadowlab {
namespace {

// One flat tree traces fastest. A mesh is instanced once its copies would have more triangles than this.
constexpr std::size_t kMostCopiedTriangles = 500'000;

// Embree takes a product of three lengths under 1e-18 for zero, and then gives a hit no barycentric
// coordinates. So all that it sees is scaled to about this size, by a power of two, which rounds nothing.
constexpr int kSizeExponent = 10;

double scale_for(double size) {
  return size > 0 && std::isfinite(size) ? std::ldexp(1.0, kSizeExponent - std::ilogb(size)) : 1;
}

double magnitude_of(const Box& box) {
  return box.empty() ? 0 : glm::length(glm::max(-box.min, box.max));
}

// Whether a ray can be taken through the inverse of the matrix, in floats.
bool is_well_conditioned(const dmat3& axes) {
  constexpr double kLeastVolume = 1e-6;  // Of the cube of its longest axis.
  const double longest = std::max({glm::length(axes[0]), glm::length(axes[1]), glm::length(axes[2])});
  return std::abs(glm::determinant(axes)) > kLeastVolume * longest * longest * longest;
}

void attach(RTCScene scene, RTCGeometry geometry, unsigned id) {
  rtcCommitGeometry(geometry);
  rtcAttachGeometryByID(scene, geometry, id);
  rtcReleaseGeometry(geometry);
}

}  // namespace

Bvh::Bvh(bool quick_to_build)
    : quick_to_build_(quick_to_build), device_(compat::shared_device()), scene_(nullptr, rtcReleaseScene) {
  if (rtcGetDeviceProperty(device_.get(), RTC_DEVICE_PROPERTY_FILTER_FUNCTION_SUPPORTED) == 0 ||
      rtcGetDeviceProperty(device_.get(), RTC_DEVICE_PROPERTY_BACKFACE_CULLING_ENABLED) != 0) {
    throw Error(
        "this Embree was built without filter functions or with back-face culling; its shadows would be "
        "wrong");
  }
}

// What an alpha mask cuts out, and what is not there of a fading level.
void Bvh::reject_holes(const RTCFilterFunctionNArguments* args) {
  const Bvh& bvh = *static_cast<const Bvh*>(args->geometryUserPtr);
  for (unsigned i = 0; i < args->N; ++i) {
    if (args->valid[i] == 0) continue;
    const unsigned instance = RTCHitN_instID(args->hit, args->N, i, 0);
    const Part& part =
        bvh.parts_[instance != RTC_INVALID_GEOMETRY_ID ? instance : RTCHitN_geomID(args->hit, args->N, i)];
    const uvec3& triangle = part.mesh->triangles[RTCHitN_primID(args->hit, args->N, i)];
    const float u = RTCHitN_u(args->hit, args->N, i);
    const float v = RTCHitN_v(args->hit, args->N, i);
    const auto mix = [&](const auto& values) {
      return (1 - u - v) * values[triangle.x] + u * values[triangle.y] + v * values[triangle.z];
    };
    const Material& material = *part.material;
    if (is_cut_out(material, *part.mesh, triangle, {1 - u - v, u, v}) ||
        (part.lod.visibility < 1 &&
         material.visibility_texture.at(mix(part.mesh->vertices.positions)) >= part.lod.visibility)) {
      args->valid[i] = 0;
    }
  }
}

Bvh::ScenePtr Bvh::new_scene() const {
  ScenePtr scene(rtcNewScene(device_.get()), rtcReleaseScene);
  rtcSetSceneFlags(scene.get(), RTC_SCENE_FLAG_ROBUST);  // No ray slips between neighbouring triangles.
  return scene;
}

RTCGeometry Bvh::new_mesh(const Part& part, const dmat4& transform) {
  RTCGeometry geometry = rtcNewGeometry(device_.get(), RTC_GEOMETRY_TYPE_TRIANGLE);
  const std::vector<vec3>& positions = part.vertices().positions;
  const std::vector<uvec3>& triangles = part.mesh->triangles;
  auto* placed = static_cast<vec3*>(rtcSetNewGeometryBuffer(
      geometry, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3, sizeof(vec3), positions.size()));
  void* indices = rtcSetNewGeometryBuffer(geometry, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3, sizeof(uvec3),
                                          triangles.size());
  if (placed == nullptr || indices == nullptr) throw Error("Embree ran out of memory");
  for (const vec3& position : positions) *placed++ = transform_point(transform, position);
  std::memcpy(indices, triangles.data(), triangles.size() * sizeof(uvec3));
  if (part.material->mask || part.material->visibility_texture.image) {
    rtcSetGeometryUserData(geometry, this);
    rtcSetGeometryIntersectFilterFunction(geometry, reject_holes);
    rtcSetGeometryOccludedFilterFunction(geometry, reject_holes);
  }
  return geometry;
}

RTCGeometry Bvh::new_instance(const Part& part, const dmat4& transform) {
  const double scale = scale_for(magnitude_of(part.vertices().bounds));
  auto prototype = prototypes_.find(part.material);
  if (prototype == prototypes_.end()) {
    prototype = prototypes_.emplace(part.material, new_scene()).first;
    attach(prototype->second.get(), new_mesh(part, scaling(dvec3(scale))), 0);
    rtcCommitScene(prototype->second.get());
  }
  RTCGeometry geometry = rtcNewGeometry(device_.get(), RTC_GEOMETRY_TYPE_INSTANCE);
  rtcSetGeometryInstancedScene(geometry, prototype->second.get());
  rtcSetGeometryTransform(geometry, 0, RTC_FORMAT_FLOAT4X4_COLUMN_MAJOR,
                          glm::value_ptr(mat4(transform * scaling(dvec3(1 / scale)))));
  return geometry;
}

void Bvh::build(std::vector<Part> parts, const dmat4& from_world) {
  parts_ = std::move(parts);
  from_world_ = from_world;
  std::map<const Material*, std::size_t> copies;
  Box bounds;
  for (const Part& part : parts_) {
    ++copies[part.material];
    bounds.add(transform_box(from_world, part.bounds));
  }
  scene_ = new_scene();
  scale_ = static_cast<float>(scale_for(magnitude_of(bounds)));
  for (unsigned i = 0; i < parts_.size(); ++i) {
    const Part& part = parts_[i];
    const dmat4 to_scaled = scaling(dvec3(scale_)) * from_world * part.to_world;
    const bool instanced =
        !part.deformed && !part.recentred && is_well_conditioned(dmat3(part.to_world)) &&
        (quick_to_build_ || (copies[part.material] - 1) * part.mesh->triangles.size() > kMostCopiedTriangles);
    attach(scene_.get(), instanced ? new_instance(part, to_scaled) : new_mesh(part, to_scaled), i);
  }
  rtcCommitScene(scene_.get());
  if (const RTCError error = rtcGetDeviceError(device_.get()); error != RTC_ERROR_NONE) {
    throw Error("Embree could not build the scene (error {})", static_cast<int>(error));
  }
}

std::optional<Bvh::Hit> Bvh::intersect(const dvec3& origin, const dvec3& direction, double reach) const {
  const vec3 start = vec3(origin) * scale_;
  const vec3 along(direction);
  RTCRayHit query{.ray = {.org_x = start.x,
                          .org_y = start.y,
                          .org_z = start.z,
                          .dir_x = along.x,
                          .dir_y = along.y,
                          .dir_z = along.z,
                          .tfar = static_cast<float>(reach) * scale_,
                          .mask = ~0U}};
  query.hit.geomID = query.hit.instID[0] = RTC_INVALID_GEOMETRY_ID;
  compat::intersect(scene_.get(), query);
  const RTCHit& hit = query.hit;
  if (hit.geomID == RTC_INVALID_GEOMETRY_ID) return std::nullopt;
  const bool is_instance = hit.instID[0] != RTC_INVALID_GEOMETRY_ID;
  const Part& part = parts_[is_instance ? hit.instID[0] : hit.geomID];
  const dmat4 to_space = from_world_ * part.to_world;
  dmat3 corners;
  Box bounds;
  for (int i = 0; i < 3; ++i) {
    corners[i] = transform_point(to_space, part.vertices().positions[part.mesh->triangles[hit.primID][i]]);
    bounds.add(corners[i]);
  }
  const dvec3 normal = glm::normalize(glm::cross(corners[1] - corners[0], corners[2] - corners[0]));
  const double cosine = glm::dot(normal, direction);
  if (!(std::abs(cosine) > 0)) return std::nullopt;
  // A ray is rounded once more on its way into an instance's space.
  return Hit{origin + glm::dot(normal, corners[0] - origin) / cosine * direction,
             cosine < 0 ? normal : -normal, &part,
             is_instance ? 2 * magnitude_of(transform_box(from_world_, part.bounds)) : magnitude_of(bounds)};
}

void Bvh::occlude(const int* active, RTCRay16& rays) const {
  // A packet's rays are about equally long.
  const auto stretch =
      static_cast<float>(scale_for(glm::length(dvec3(rays.dir_x[0], rays.dir_y[0], rays.dir_z[0]))));
  for (int i = 0; i < kPacket; ++i) {
    for (float* origin : {rays.org_x, rays.org_y, rays.org_z}) origin[i] *= scale_;
    for (float* direction : {rays.dir_x, rays.dir_y, rays.dir_z}) direction[i] *= stretch;
    rays.tfar[i] *= scale_ / stretch;
  }
  compat::occlude(scene_.get(), active, rays);
}

}  // namespace shadowlab
