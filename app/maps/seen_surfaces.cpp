#include "maps/seen_surfaces.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/sampling.h"
#include "maps/ray_caster.h"

namespace shadowlab {
namespace {

// Toward the horizon, the last pixel's depth jumps about as the camera tilts. One pixel on, it is beyond the
// surface's end, and so is held to the far plane, which is steady.
double one_pixel_on(const SeenTile& tile, const Camera& camera, double pixel_slope) {
  const dvec3 normal(tile.farthest_normal);
  const double depth = tile.farthest.z;
  if (camera.is_orthographic()) return depth;
  const double fall = (std::abs(normal.x) + std::abs(normal.y)) * pixel_slope * depth /
                      std::max(-glm::dot(normal, dvec3(tile.farthest)), 1e-9 * depth);
  return depth / std::max(1 - fall, tile.nearest.z / depth);
}

// Whether the fit allows for a point as well as it does for those that the patch was made from.
bool holds(const Patch& patch, const SeenPoint& point) {
  constexpr double kBelowPixels = 0.25;
  const auto& [near, far] = patch.ends;
  const dvec3 axis = far.centre - near.centre;
  const double share = std::clamp(
      glm::dot(point.position - near.centre, axis) / std::max(glm::dot(axis, axis), 1e-300), 0.0, 1.0);
  return glm::distance(point.position, near.centre + share * axis) <=
             glm::mix(near.radius, far.radius, share) &&
         point.depth >= near.depth && point.depth <= far.depth &&
         glm::dot(patch.farthest.position - point.position, patch.farthest.normal) <=
             patch.sag + kBelowPixels * point.pixel;
}

}  // namespace

SeenSurfaces::SeenSurfaces(const SeenTiles& seen, const FrameState& state, std::uint64_t age)
    : patch_at(seen.tiles.size), tile_edge(seen.edge) {
  const Camera& camera = state.now.camera;
  const ivec2 size = state.viewport.size();
  const std::array halves{state.viewport.half_extent(seen.camera), state.viewport.half_extent(camera)};
  const std::array to_world{seen.camera.to_world(), camera.to_world()};
  constexpr int kFewestPixels = 64;
  pixel_slope = 2 * halves[1].y / size.y;
  detail_slope = pixel_slope * std::min({size.x, size.y, kFewestPixels}) / kFewestPixels;
  const double tile_slope = seen.edge * std::numbers::sqrt2 * std::max(halves[0].y, halves[1].y) / size.y;
  const auto point = [&](const vec3& position, const vec4& normal) {
    return seen_point(transform_point(to_world[0], position), dmat3(to_world[0]) * dvec3(normal), position.z,
                      camera);
  };
  const int rows = (size.y + seen.edge - 1) / seen.edge;
  std::vector<double> nearest;
  for (int i = 0; i < std::ssize(seen.tiles.pixels); ++i) {
    const SeenTile& tile = seen.tiles.pixels[i];
    patch_at.pixels[i] = tile.farthest.z > 0 ? static_cast<int>(patches.size()) : -1;
    if (patch_at.pixels[i] < 0) continue;
    const ivec2 place(i % patch_at.size.x, i / patch_at.size.x);
    const dvec2 middle = (dvec2(place.x, place.y % rows) + 0.5) * (2.0 * seen.edge) / dvec2(size) - 1.0;
    const bool is_flat = tile.sag == 0 && tile.rise == 0;
    const auto on_ray = [&](int when, double depth) {
      return transform_point(to_world[when], camera.point_at(middle * halves[when], depth));
    };
    // A plane goes on, so the tile now shows it at another depth.
    const dvec3 on_plane = point(tile.farthest, tile.farthest_normal).position;
    const dvec3 normal = dmat3(to_world[0]) * dvec3(tile.farthest_normal);
    const auto depth_of_plane = [&](int when) {
      return glm::dot(normal, on_plane - on_ray(when, 0)) /
             glm::dot(normal, on_ray(when, 1) - on_ray(when, 0));
    };
    const double ratio = depth_of_plane(1) / depth_of_plane(0);
    const double deeper = is_flat && ratio > 0.5 && ratio < 2 ? ratio : 1;
    const auto end_at = [&](double depth, double outward) {
      const dvec3 then = on_ray(0, depth);
      const dvec3 now = on_ray(1, depth * deeper);
      const double moved = glm::distance(then, now);
      return Patch::End{(then + now) / 2.0, camera.spread(depth) * tile_slope + moved / 2,
                        std::max(depth + outward * moved, depth / 2)};
    };
    const double far =
        is_flat ? std::min(one_pixel_on(tile, camera, pixel_slope), seen.camera.far) : tile.farthest.z;
    const Patch& patch = patches.emplace_back(Patch{point(tile.nearest, tile.nearest_normal),
                                                    point(tile.farthest, tile.farthest_normal),
                                                    tile.sag,
                                                    is_flat,
                                                    {end_at(tile.nearest.z, -1), end_at(far, 1)},
                                                    place});
    for (const Patch::End& end : patch.ends) depths.add(Bounds<1>::Point(end.depth));
    nearest.push_back(tile.nearest.z);
  }
  if (nearest.empty()) return;
  add_movers(state, age);
  std::ranges::nth_element(nearest, nearest.begin() + std::ssize(nearest) / 2);
  median_depth = nearest[nearest.size() / 2];
}

SeenPoint SeenSurfaces::seen_point(const dvec3& position, const dvec3& normal, double depth,
                                   const Camera& camera) const {
  return {position, normal, depth, pixel_slope * camera.spread(depth), detail_slope * camera.spread(depth)};
}

void SeenSurfaces::add_uncovered(const FrameState& state, const Image<std::uint8_t>& suspects) {
  // A moving camera makes every tile a suspect, and each then gets one ray.
  constexpr std::ptrdiff_t kUsualRays = 1024;
  constexpr std::ptrdiff_t kMostInTile = 4;
  const std::ptrdiff_t count = std::ranges::count(suspects.pixels, 1);
  if (count == 0) return;
  const auto rays_in_tile = static_cast<int>(std::clamp<std::ptrdiff_t>(kUsualRays / count, 1, kMostInTile));
  const Camera& camera = state.now.camera;
  const dmat4 to_world = camera.to_world();
  const dvec3 forward(to_world[2]);
  const ivec2 size = state.viewport.size();
  const dvec2 half = state.viewport.half_extent(camera);
  const double spacing = tile_edge / std::sqrt(rays_in_tile);
  const auto cast = [&](ivec2 tile, ivec2 pixel) {
    const dvec2 across = ((dvec2(pixel) + 0.5) * 2.0 / dvec2(size) - 1.0) * half;
    const dvec3 start = transform_point(to_world, camera.point_at(across, camera.near));
    const dvec3 direction = dmat3(to_world) * (camera.point_at(across, 1) - camera.point_at(across, 0));
    const std::optional<RayCaster::Hit> hit = rays->first_surface(start, direction, camera.far - camera.near);
    if (!hit) return;
    const double depth = glm::dot(hit->point - camera.position, forward);
    const SeenPoint point = seen_point(hit->point, hit->normal, depth, camera);
    if (const int known = patch_at.at(tile.x, tile.y); known >= 0 && holds(patches[known], point)) return;
    // It stands for its plane as far as the next rays.
    const double radius = spacing * point.pixel;
    const double cosine = -glm::dot(hit->normal, glm::normalize(direction));
    const double rise = std::min(radius * std::sqrt(1 - std::min(cosine * cosine, 1.0)) / cosine, depth / 2);
    const auto end = [&](double deeper) {
      return Patch::End{hit->point + deeper * direction, radius, depth + deeper};
    };
    patches.push_back({point, point, 0, true, {end(-rise), end(rise)}, tile});
    depths.add(Bounds<1>{Bounds<1>::Point(depth - rise), Bounds<1>::Point(depth + rise)});
    if (median_depth == 0) median_depth = depth;
  };
  rays->update();
  for (int y = 0; y < suspects.size.y; ++y) {
    for (int x = 0; x < suspects.size.x; ++x) {
      // Each tile has other places, so that a slit along the image's rows or columns is met too.
      const dvec2 shift = glm::fract(kPlasticSteps * (1.0 * x + 7.0 * y) + 0.5);
      const ivec2 corner = tile_edge * ivec2(x, y);
      const dvec2 extent = glm::min(ivec2(tile_edge), size - corner);
      for (int i = 0; suspects.at(x, y) != 0 && i < rays_in_tile; ++i) {
        cast({x, y}, corner + ivec2(extent * lattice_point(i, rays_in_tile, shift)));
      }
    }
  }
}

// A caster that moves is no longer where the tiles saw it, if they did. Each tile takes the largest that is
// not surely hidden, as a ball.
void SeenSurfaces::add_movers(const FrameState& state, std::uint64_t frames) {
  const Camera& camera = state.now.camera;
  const dmat4 to_view = camera.from_world();
  const ivec2 size = state.viewport.size();
  std::map<std::pair<int, int>, Patch::End> balls;
  for (const std::uint32_t part : state.visible) {
    if (!state.moved_within(part, frames)) continue;
    const Box& bounds = state.now.parts[part].bounds;
    const dvec3 centre = transform_point(to_view, bounds.centre());
    const Patch::End ball{bounds.centre(), glm::length(bounds.size()) / 2, centre.z};
    if (ball.radius >= ball.depth / 2) continue;  // It would have filled tiles of its own.
    const ivec2 tile(glm::clamp(dvec2(centre) / (camera.spread(centre.z) * pixel_slope) + dvec2(size) / 2.0,
                                dvec2(0), dvec2(size - 1)) /
                     (1.0 * tile_edge));
    const int seen = patch_at.at(tile.x, tile.y);
    if (seen >= 0 && patches[seen].farthest.depth < ball.depth - ball.radius) continue;
    Patch::End& largest = balls.try_emplace({tile.x, tile.y}, ball).first->second;
    if (ball.radius > largest.radius) largest = ball;
  }
  for (const auto& [tile, ball] : balls) {
    const SeenPoint point = seen_point(ball.centre, camera.toward_eye(ball.centre), ball.depth, camera);
    patches.push_back({point, point, kInfinity, false, {ball, ball}, {tile.first, tile.second}});
    depths.add(
        Bounds<1>{Bounds<1>::Point(ball.depth - ball.radius), Bounds<1>::Point(ball.depth + ball.radius)});
  }
}

}  // namespace shadowlab
