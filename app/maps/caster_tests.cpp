#include "maps/caster_tests.h"

#include <algorithm>
#include <cmath>

#include "base/sampling.h"

namespace shadowlab {
namespace {

constexpr double kNormalError = 3e-4;  // As in glsl/common/gbuffer.glsl.
constexpr double kFloatError = 1e-6;   // Of a point in the G-buffer, over its part's size.

// Of unit length for a directional light, as its extent assumes.
dvec3 toward(const Light& light, const dvec3& point) {
  return light.type == LightType::kDirectional ? glm::normalize(light.position - light.target)
                                               : light.position - point;
}

}  // namespace

bool is_behind_all_seen(const Part& part, const Light& light, const SeenSurfaces& seen) {
  constexpr double kPixelError = 0.25;
  const Box& box = part.vertices().bounds;
  const dmat3 axes(part.to_world);
  const double error = kFloatError * glm::length(part.bounds.size());
  for (int face = 0; face < 6; ++face) {
    const int axis = face / 2;
    const dvec3 normal =
        glm::normalize(glm::cross(axes[(axis + 1) % 3], axes[(axis + 2) % 3])) * (face % 2 == 0 ? 1.0 : -1.0);
    const double top = farthest_along(dvec4(normal, 0) * part.to_world, box);
    const dvec2 tilt = light.type == LightType::kPoint ? dvec2(1, 0) : glm::abs(dvec2(normal * light.axes()));
    const auto is_beyond = [&](const SeenPoint& point) {
      return glm::dot(normal, point.position) + kPixelError * point.detail + error > top;
    };
    if (glm::dot(normal, toward(light, top * normal)) > glm::dot(tilt, light.half_extent()) &&
        std::ranges::all_of(seen.patches, [&](const Patch& patch) {
          return is_beyond(patch.nearest) && is_beyond(patch.farthest);
        })) {
      return true;
    }
  }
  return false;
}

bool rises_above(const Part& part, const Box& box, const Patch& patch, const Light& light) {
  // What throws a shadow of under this many pixels does not count, nor what the G-buffer's rounding explains.
  constexpr double kLeastShadow = 0.25;
  constexpr double kSnapError = 1.0 / 32;
  const SeenPoint& point = patch.farthest;
  const double cosine = glm::dot(point.normal, glm::normalize(toward(light, point.position)));
  if (!(cosine > 0)) return true;
  const dvec4 plane(point.normal, -glm::dot(point.normal, point.position));
  const Box bounds = transform_box(part.to_world, box);
  const double reach = glm::distance(point.position, bounds.centre()) + glm::length(bounds.size()) / 2;
  return farthest_along(plane * part.to_world, box) + patch.sag >
         kLeastShadow * cosine * patch.nearest.detail + kSnapError * point.detail + kNormalError * reach;
}

WideCaster::WideCaster(const Part& part, MeshPieces::Piece& piece, const Light& light,
                       const SeenSurfaces& seen)
    : part_(part),
      mesh_(seen.pieces_of(part)),
      piece_(piece),
      light_(light),
      seen_(seen),
      light_axes_(light.axes()),
      to_mesh_(glm::inverse(part.to_world)),
      known_(seen.patches.size(), -1) {}

bool WideCaster::is_simple() const {
  constexpr std::size_t kMostTriangles = 32;
  return piece_.triangles.size() <= kMostTriangles;
}

double WideCaster::farthest_hit() {
  if (farthest_hit_ >= 0) return farthest_hit_;
  farthest_hit_ = 0;
  // The top of an image tends to be its far end.
  for (auto i = static_cast<int>(seen_.patches.size()) - 1; i >= 0; --i) {
    const double depth = seen_.patches[i].nearest.depth;
    if (depth > farthest_hit_ && shadows(i)) farthest_hit_ = depth;
  }
  return farthest_hit_;
}

bool WideCaster::may_shadow(const Patch& patch) {
  // Rays can miss a thin shadow, so they only rule out what is well beyond their last hit, or the view's
  // bulk.
  constexpr double kBeyondHit = 2;
  constexpr double kBeyondMedian = 4;
  const auto corner_rises = [&](const uvec3& triangle) {
    return std::ranges::any_of(std::array{triangle.x, triangle.y, triangle.z}, [&](std::uint32_t vertex) {
      const dvec3 corner(part_.mesh->vertices.positions[vertex]);
      return rises_above(part_, {corner, corner}, patch, light_);
    });
  };
  const double doubted =
      std::max(kBeyondHit * farthest_hit(), is_simple() ? kBeyondMedian * seen_.median_depth : 0);
  if (patch.farthest.depth < doubted && rises_above(part_, piece_.bounds, patch, light_) &&
      (!is_simple() || std::ranges::any_of(piece_.triangles, corner_rises))) {
    return true;
  }
  for (int i = 0; i < 9; ++i) {
    const ivec2 tile = glm::clamp(patch.tile + ivec2(i % 3, i / 3) - 1, ivec2(0), seen_.patch_at.size - 1);
    if (const int index = seen_.patch_at.at(tile.x, tile.y); index >= 0 && shadows(index)) return true;
  }
  return false;
}

bool WideCaster::shadows(int patch) {
  const Patch& own = seen_.patches[patch];
  const int turn = 2 * (own.tile.x % 3 + 3 * (own.tile.y % 3));
  // On flat ground the patches' own points would form a lattice, with room for a shadow between its lines.
  const auto point = [&](const SeenPoint& end, double shift) {
    if (!own.is_flat) return end;
    const double share = glm::fract(glm::dot(kPlasticSteps, dvec2(own.tile)) + shift);
    const auto between = [&](auto SeenPoint::*member) {
      return glm::mix(own.nearest.*member, own.farthest.*member, share);
    };
    return SeenPoint{between(&SeenPoint::position), own.farthest.normal, between(&SeenPoint::depth),
                     between(&SeenPoint::pixel), between(&SeenPoint::detail)};
  };
  if (known_[patch] < 0)
    known_[patch] = blocks(point(own.nearest, 0), turn) || blocks(point(own.farthest, 0.5), turn + 9) ? 1 : 0;
  return known_[patch] > 0;
}

// Neighbouring patches aim at different points of the light's rim, which finds the outer edge of a penumbra.
bool WideCaster::blocks(const SeenPoint& point, int turn) {
  constexpr double kTurns = 18;
  // Of the point's depth. A map that reached so far could not hold the shadow of a nearer blocker.
  constexpr double kLeastGap = 1.0 / 256;
  const double angle = 2 * kPi * turn / kTurns;
  const dvec3 centre = toward(light_, point.position);
  const dvec2 offset = light_.sample(
      0.5 + 0.5 * glm::clamp(std::numbers::sqrt2 * dvec2(std::cos(angle), std::sin(angle)), -1.0, 1.0));
  const dvec3 rim = centre + light_axes_ * dvec3(offset, 0);
  const dvec3 ray = glm::dot(rim, point.normal) > 0 ? rim : centre;
  if (glm::dot(ray, point.normal) <= 0) return false;
  return mesh_.hits(
      piece_,
      transform_point(
          to_mesh_,
          point.position + (point.detail + kFloatError * glm::length(part_.bounds.size())) * point.normal),
      dmat3(to_mesh_) * ray, kLeastGap * point.depth / glm::length(ray),
      light_.type == LightType::kDirectional ? kInfinity : 1);
}

}  // namespace shadowlab
