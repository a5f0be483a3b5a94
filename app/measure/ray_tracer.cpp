#include "measure/ray_tracer.h"

#include <algorithm>
#include <numeric>

#include "base/parallel.h"
#include "base/sampling.h"
#include "measure/shaft_tracer.h"
#include "scene/recentred.h"

namespace shadowlab {
namespace {

// Pixels share this many shifted copies of one stratified pattern.
constexpr int kPatterns = 64;
// Up to one packet, rays are cheaper than a shaft.
constexpr int kFewestForShaft = Bvh::kPacket + 1;

struct RayStart {
  vec3 origin;
  vec3 normal;
};

// Where shadow rays start: just off the surface. The rasteriser's point can be 1/256 of a pixel and a few
// roundings of its depth from the true plane. So a short ray finds the exact one, which needs a far smaller
// lift.
RayStart ray_start(const Bvh& bvh, const Camera& camera, const dvec3& centre, const SurfaceSample& surface,
                   double pixel_slope) {
  constexpr double kRounding = 4e-7;
  constexpr double kRasterError = 0.02;  // Pixels, with room to spare.
  constexpr double kLeastLift =
      1e-3;  // Pixels; for a larger triangle in the same plane, which rounds by more.
  constexpr double kLeastAgreement = 0.9;
  constexpr double kNormalError = 1e-3;
  const dvec3 seen(surface.view_position);
  const dvec3 normal(surface.view_normal);
  const dvec3 direction = camera.is_orthographic() ? dvec3(0, 0, 1) : seen / seen.z;
  const double pixel = camera.spread(seen.z) * pixel_slope;
  const double error = kRasterError * pixel + kRounding * seen.z;
  const double slack = std::min(2 * error / std::max(-glm::dot(direction, normal), 0.01), seen.z);
  const std::optional<Bvh::Hit> hit = bvh.intersect(seen - centre - slack * direction, direction, 2 * slack);
  if (!hit || glm::dot(hit->normal, normal) < kLeastAgreement)
    return {seen - centre + error * normal, normal};
  // Through a long lens the G-buffer's normal is rough. One that differs by more is the next facet's.
  const bool is_same_facet =
      glm::distance(hit->normal, normal) < kNormalError + 2 * kRounding * seen.z / pixel;
  return {hit->point + (kRounding * hit->magnitude + kLeastLift * pixel) * hit->normal,
          is_same_facet ? hit->normal : normal};
}

double pixel_slope_of(const Camera& camera, ivec2 size) {
  return 2 * camera.half_extent(size).y / size.y;
}

// Opens the rays that the surface itself does not hide, and returns whether there are any.
bool open_above_horizon(const Shaft& shaft, const LightPoints& points, std::span<int> open) {
  const vec3 height = shaft.normal * shaft.rays;
  int any = 0;
  for (std::size_t i = 0; i < open.size(); ++i)
    any |= open[i] = height.x * points.x[i] + height.y * points.y[i] + height.z > 0 ? -1 : 0;
  return any != 0;
}

// Traces the open rays, in full packets.
int count_unblocked(const Bvh& bvh, const Shaft& shaft, const LightPoints& points,
                    std::span<const int> open) {
  int seen = 0;
  for (std::size_t next = 0; next < open.size();) {
    alignas(64) std::array<int, Bvh::kPacket> active{};
    RTCRay16 rays{};
    int count = 0;
    for (; next < open.size() && count < Bvh::kPacket; ++next) {
      if (open[next] == 0) continue;
      const vec3 direction = shaft.rays * vec3(points.x[next], points.y[next], 1);
      const int i = count++;
      active[i] = -1;
      rays.org_x[i] = shaft.origin.x;
      rays.org_y[i] = shaft.origin.y;
      rays.org_z[i] = shaft.origin.z;
      rays.dir_x[i] = direction.x;
      rays.dir_y[i] = direction.y;
      rays.dir_z[i] = direction.z;
      rays.tfar[i] = shaft.reach;
      rays.mask[i] = ~0U;
    }
    if (count > 0) bvh.occlude(active.data(), rays);
    for (int i = 0; i < count; ++i) seen += rays.tfar[i] >= 0 ? 1 : 0;
  }
  return seen;
}

// Of the square [-1, 1]² around the light.
std::vector<LightPoints> make_patterns(const Light& light, int samples, int seed) {
  std::vector<LightPoints> patterns(kPatterns);
  const dvec2 extent = glm::max(light.half_extent(), std::numeric_limits<double>::min());
  Random random(seed);
  for (int pattern = 0; pattern < kPatterns; ++pattern) {
    const dvec2 shift = lattice_point(pattern, kPatterns, {random.next(), random.next()});
    for (int i = 0; i < samples; ++i) {
      const vec2 point = light.sample(lattice_point(i, samples, shift)) / extent;
      patterns[pattern].x.push_back(point.x);
      patterns[pattern].y.push_back(point.y);
    }
  }
  return patterns;
}

}  // namespace

RayTracer::RayTracer() : bvh_(std::make_unique<Bvh>()) {}
RayTracer::~RayTracer() = default;

void RayTracer::set_scene(const Snapshot& snapshot, const Image<SurfaceSample>& surfaces, bool shafts) {
  constexpr double kFinestPixels = 1024;  // Triangles of this size round by 1e-4 of a pixel.
  camera_ = snapshot.camera;
  // No surface is much farther from the nearest than from the camera, and through a long lens all are far
  // nearer.
  const SurfaceSample nearest = std::ranges::min(surfaces.pixels, {}, [](const SurfaceSample& surface) {
    return surface.exists() ? surface.view_position.z : kInfinity;
  });
  centre_ = nearest.view_position;
  const double depth = nearest.exists() ? centre_.z : camera_.far;
  std::vector<Part> casters =
      recentred_casters(snapshot.parts, transform_point(camera_.to_world(), centre_),
                        kFinestPixels * camera_.spread(depth) * pixel_slope_of(camera_, surfaces.size));
  const dmat4 from_world = translation(-centre_) * camera_.from_world();
  shafts_.reset();
  if (shafts && std::ranges::any_of(snapshot.lights,
                                    [](const Light& light) { return light.half_extent() != dvec2(0); }))
    shafts_ = std::make_unique<ShaftTracer>(bvh_->device(), casters, from_world);
  bvh_->build(std::move(casters), from_world);
}

Image<float> RayTracer::trace(const Image<SurfaceSample>& surfaces, const Light& light, int samples,
                              int seed) const {
  if (light.half_extent() == dvec2(0)) samples = 1;
  const std::vector<LightPoints> patterns = make_patterns(light, samples, seed);
  const bool uses_shafts = shafts_ && samples >= kFewestForShaft;

  const dmat4 to_view = camera_.from_world();
  const mat3 axes(dmat3(to_view) * light.axes());
  const vec3 centre = transform_point(to_view, light.position) - centre_;
  const vec2 extent = light.half_extent();
  const auto shaft_from = [&](const vec3& point, const vec3& normal) -> Shaft {
    constexpr float kShortOfLight = 1 - 1e-5F;  // A lamp's own backing does not hide it.
    // A point light's sphere looks like a disk from anywhere.
    const mat3 plane = light.type == LightType::kPoint ? mat3(Aim{point, centre}.axes()) : axes;
    const bool is_far = light.type == LightType::kDirectional;
    return {point, normal, mat3(plane[0] * extent.x, plane[1] * extent.y, is_far ? -axes[2] : centre - point),
            is_far ? std::numeric_limits<float>::infinity() : kShortOfLight};
  };

  const double pixel_slope = pixel_slope_of(camera_, surfaces.size);
  Image<float> visibility(surfaces.size, 1);
  parallel_for(surfaces.size.y, [&](int y) {
    std::vector<int> open(samples);  // -1 or 0.
    for (int x = 0; x < surfaces.size.x; ++x) {
      const SurfaceSample& surface = surfaces.at(x, y);
      if (!surface.exists()) continue;
      const auto [origin, normal] = ray_start(*bvh_, camera_, centre_, surface, pixel_slope);
      const Shaft shaft = shaft_from(origin, normal);
      const LightPoints& points =
          patterns[static_cast<std::size_t>(kPatterns * hash_unit(std::uint64_t{1} * y << 32 | x))];
      const bool is_settled = !open_above_horizon(shaft, points, open) ||
                              (uses_shafts && shafts_->close_hidden(shaft, points, open));
      const int seen =
          is_settled ? -std::reduce(open.begin(), open.end()) : count_unblocked(*bvh_, shaft, points, open);
      visibility.at(x, y) = static_cast<float>(seen) / static_cast<float>(samples);
    }
  });
  return visibility;
}

}  // namespace shadowlab
