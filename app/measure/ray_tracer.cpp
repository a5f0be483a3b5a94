#include "measure/ray_tracer.h"

#include <algorithm>

#include "base/parallel.h"
#include "base/sampling.h"
#include "measure/bvh.h"

namespace shadowlab {
namespace {

// Pixels share this many shifted copies of one stratified pattern.
constexpr int kPatterns = 64;

// Where shadow rays start: just off the surface. The rasteriser's point can be 1/256 of a pixel from
// the true plane, so a short ray finds the exact one, which needs a far smaller lift.
vec3 ray_origin(const Bvh& bvh, const SurfaceSample& surface, float pixel_slope) {
  constexpr float kRounding = 5e-7F;
  constexpr float kRasterError = 0.02F;  // Pixels, with room to spare.
  const float depth = surface.view_position.z;
  const vec3 direction = surface.view_position / depth;
  const float raster_lift = depth * kRasterError * pixel_slope;
  const float slack = 2 * raster_lift / std::max(-glm::dot(direction, surface.view_normal), 0.01F);
  const std::optional<Bvh::Hit> hit = bvh.intersect(direction, std::max(depth - slack, 0.0F), depth + slack);
  if (!hit || std::abs(glm::dot(hit->normal, surface.view_normal)) < 0.9F) {
    return surface.view_position + raster_lift * surface.view_normal;
  }
  return hit->distance * direction + kRounding * (hit->magnitude + 4 * depth) * surface.view_normal;
}

// The way from a point to the light's sample at `offset` is to_centre + axes * offset.
struct LightFromPoint {
  vec3 to_centre;
  glm::mat2x3 axes;
  float reach;  // In multiples of that way.
};

float visible_share(const Bvh& bvh, const vec3& origin, const vec3& normal, const LightFromPoint& light,
                    const vec2* offsets, int samples) {
  int seen = 0;
  for (int first = 0; first < samples; first += Bvh::kPacket) {
    alignas(64) std::array<int, Bvh::kPacket> active{};
    RTCRay16 rays{};
    bool any = false;
    for (int i = 0; i < std::min(Bvh::kPacket, samples - first); ++i) {
      const vec3 direction = light.to_centre + light.axes * offsets[first + i];
      if (glm::dot(direction, normal) <= 0) continue;  // The surface itself hides it.
      any = true;
      active[i] = -1;
      rays.org_x[i] = origin.x;
      rays.org_y[i] = origin.y;
      rays.org_z[i] = origin.z;
      rays.dir_x[i] = direction.x;
      rays.dir_y[i] = direction.y;
      rays.dir_z[i] = direction.z;
      rays.tfar[i] = light.reach;
      rays.mask[i] = ~0U;
    }
    if (any) bvh.occlude(active.data(), rays);
    for (int i = 0; i < Bvh::kPacket; ++i) seen += active[i] != 0 && rays.tfar[i] >= 0 ? 1 : 0;
  }
  return static_cast<float>(seen) / static_cast<float>(samples);
}

}  // namespace

RayTracer::RayTracer() : bvh_(std::make_unique<Bvh>()) {}
RayTracer::~RayTracer() = default;

void RayTracer::set_scene(const Snapshot& snapshot) {
  bvh_->build(snapshot);
  camera_ = snapshot.camera;
}

Image<float> RayTracer::trace(const Image<SurfaceSample>& surfaces, const Light& light, int samples,
                              int seed) const {
  if (light.half_extent() == dvec2(0)) samples = 1;
  std::vector<vec2> offsets;
  Random random(seed);
  for (int pattern = 0; pattern < kPatterns; ++pattern) {
    const dvec2 shift = lattice_point(pattern, kPatterns, {random.next(), random.next()});
    for (int i = 0; i < samples; ++i) offsets.emplace_back(light.sample(lattice_point(i, samples, shift)));
  }

  const dmat4 to_view = camera_.from_world();
  const mat3 axes(dmat3(to_view) * light.axes());
  const vec3 centre = transform_point(to_view, light.position);
  const auto light_from = [&](const vec3& point) -> LightFromPoint {
    constexpr float kShortOfLight = 1 - 1e-5F;  // A lamp's own backing does not hide it.
    if (light.type == LightType::kDirectional)
      return {-axes[2], axes, std::numeric_limits<float>::infinity()};
    // A point light's sphere looks like a disk from anywhere.
    const bool turns = light.type == LightType::kPoint;
    return {centre - point, turns ? mat3(Aim{point, centre}.axes()) : axes, kShortOfLight};
  };

  const auto pixel_slope = static_cast<float>(2 * camera_.half_extent(surfaces.size).y / surfaces.size.y);
  Image<float> visibility(surfaces.size, 1);
  parallel_for(surfaces.size.y, [&](int y) {
    for (int x = 0; x < surfaces.size.x; ++x) {
      const SurfaceSample& surface = surfaces.at(x, y);
      if (!surface.exists()) continue;
      const vec3 origin = ray_origin(*bvh_, surface, pixel_slope);
      const auto pattern = static_cast<std::size_t>(kPatterns * hash_unit(std::uint64_t{1} * y << 32 | x));
      visibility.at(x, y) = visible_share(*bvh_, origin, surface.view_normal, light_from(origin),
                                          &offsets[pattern * samples], samples);
    }
  });
  return visibility;
}

}  // namespace shadowlab
