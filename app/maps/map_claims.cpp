#include "maps/map_claims.h"

#include <algorithm>
#include <cmath>

#include "maps/polytope.h"

namespace shadowlab {
namespace {

constexpr double kWidestSlope = 16;  // Of a perspective window: 86 degrees off its axis.
// A surface is wide if its breadth is so many times the view's median depth, and its own distance.
constexpr double kWide = 2;
constexpr double kLarge = 0.25;  // And large, if it is this share of the scene's diagonal.
constexpr double kMostSpeckPixels = 16;

// No part of the box whose faces these are, in map space, is nearer the light within the rectangle.
double nearest_within(const Planes& faces, const Rect& window, bool perspective) {
  double nearest = -kInfinity;
  for (const dvec4& face : faces) {
    const double least = -farthest_along({-dvec2(face), 0, 0}, {{window.min, 0}, {window.max, 0}});
    if (!perspective && face.z < 0) nearest = std::max(nearest, (least + face.w) / -face.z);
    if (perspective && face.w > 0 && least + face.z < 0)
      nearest = std::max(nearest, face.w / -(least + face.z));
  }
  return nearest;
}

Planes faces_of(const Box& box, const dmat4& to_map) {
  const dmat4 to_box = glm::inverse(to_map);
  Planes faces;
  for (int axis = 0; axis < 3; ++axis) {
    const dvec3 out = dmat3(1)[axis];
    faces.push_back(dvec4(out, -box.max[axis]) * to_box);
    faces.push_back(dvec4(-out, box.min[axis]) * to_box);
  }
  return faces;
}

}  // namespace

Box bounds_within(const Part& part, const Box& box, const Rect& window, const MapProjection& space) {
  const dmat4 to_map = space.from_world * part.to_world;
  Planes planes = window_planes(window, space);
  for (dvec4& plane : planes) plane = plane * part.to_world;
  if (space.perspective)
    planes.push_back(dvec4(0, 0, 1, -1e-9 * transform_box(to_map, box).size().z) * to_map);
  Box bounds;
  for (const dvec3& corner : clip_box(box, planes)) {
    const dvec3 point = transform_point(to_map, corner);
    bounds.add(dvec3(glm::clamp(space.window(point), window.min, window.max), point.z));
  }
  return bounds;
}

Claims::Claims(const FrameState& state, const Light& light, const MapProjection& space,
               const Receivers& receivers, const dvec2& light_reach, bool is_cube_face)
    : state_(state),
      seen_(seen_in(state)),
      light_(light),
      space_(space),
      receivers_(receivers),
      light_reach_(light_reach),
      is_cube_face_(is_cube_face),
      camera_(transform_point(space.from_world, state.now.camera.position)),
      bounds_(state.now.parts.size()) {
  for (std::uint32_t i = 0; i < bounds_.size(); ++i) add_part(i);
  // Far-off specks would stretch the window for nothing, unless together they show.
  if (speck_pixels_ > kMostSpeckPixels) std::ranges::move(specks_, std::back_inserter(casters_));
  // Wide ones last, since they need no rays for what is claimed already.
  for (const bool wide : {false, true}) {
    for (Caster& caster : casters_) {
      if (caster.wide.has_value() == wide) claim(caster);
    }
  }
  for (Caster& caster : casters_) {
    if (across(caster.bounds).overlaps(area_) && shadows_any(caster)) outline_.add(across(caster.bounds));
  }
}

void Claims::add_part(std::uint32_t index) {
  const Part& part = state_.now.parts[index];
  if (!part.casts_shadow) return;
  bounds_[index] = space_.bounds_of(part);
  Caster whole{&part, &part.vertices().bounds, bounds_[index]};
  if (seen_ == nullptr) return add(std::move(whole), false);

  const double large = kLarge * glm::length(state_.now.bounds.size());
  const auto wide_at = [&](const Box& world) {
    return kWide * std::max(seen_->median_depth, distance_to(world, state_.now.camera.position));
  };
  const double diagonal = glm::length(part.bounds.size());
  if (diagonal < std::min(large, wide_at(part.bounds))) return add(std::move(whole), false);
  MeshPieces& mesh = seen_->pieces_of(part);
  const double breadth = std::min(breadth_of(mesh.areas(), part.to_world), diagonal);
  if (breadth > std::min(large, wide_at(part.bounds)) && is_behind_all_seen(part, light_, *seen_))
    return idle_.push_back(index);
  if (breadth < wide_at(part.bounds) || part.deformed || glm::determinant(part.to_world) == 0)
    return add(std::move(whole), false);

  for (MeshPieces::Piece& piece : mesh.pieces()) {
    Caster caster{&part, &piece.bounds, space_.bounds_of(part, piece.bounds)};
    const double own = breadth_of(piece.areas, part.to_world);
    if (own >= wide_at(transform_box(part.to_world, piece.bounds)))
      caster.wide.emplace(part, piece, light_, *seen_);
    add(std::move(caster), own > large);
  }
}

void Claims::add(Caster caster, bool is_large) {
  if (space_.perspective && caster.bounds.max.z <= 0) return;
  const Rect most = claim_on(caster.bounds, receivers_.bounds);
  if (most.empty()) return;
  if (!std::isfinite(caster.bounds.min.x))
    caster.bounds = bounds_within(*caster.part, *caster.box, most, space_);
  if (caster.bounds.empty()) return;
  if (receivers_.reaches.front().patch == nullptr) {
    if (is_large && caster.wide && !caster.wide->is_hit()) return;
    caster.wide.reset();
  } else if (const double pixels = most_pixels_of(caster.bounds); pixels < 1) {
    speck_pixels_ += pixels * pixels;
    return specks_.push_back(std::move(caster));
  }
  casters_.push_back(std::move(caster));
}

// Its shadow is no nearer the camera than its ray of light is.
double Claims::most_pixels_of(const Box& caster) const {
  const Rect outline = across(caster);
  return space_.perspective
             ? kInfinity
             : glm::length(outline.size()) /
                   (seen_->detail_slope * state_.now.camera.spread(glm::distance(camera_, outline.centre())));
}

Rect Claims::claim_on(const Box& caster, const Box& receivers) const {
  if (caster.min.z > receivers.max.z) return {};
  dvec2 reach = light_reach_ * penumbra_spread(space_.perspective, caster.min.z, receivers.max.z);
  if (is_cube_face_) {  // Off the face's axis the same angle covers more of it, as in tap_toward() of
                        // pcss.glsl.
    const dvec2 slope = glm::min(glm::max(-dvec2(receivers.min), dvec2(receivers.max)), 1.0);
    reach *= glm::sqrt(1.0 + slope * slope) / glm::max(1.0 - 0.8 * reach * slope, 0.5);
  }
  const Rect claim = across(caster).intersection(across(receivers).padded(reach));
  return space_.perspective ? claim.intersection({dvec2(-kWidestSlope), dvec2(kWidestSlope)}) : claim;
}

bool Claims::may_shadow(Caster& caster, const Patch* patch) const {
  if (patch == nullptr) return true;
  return caster.wide ? caster.wide->may_shadow(*patch)
                     : rises_above(*caster.part, *caster.box, *patch, light_);
}

bool Claims::shadows_any(Caster& caster) {
  return !caster.wide || caster.wide->is_simple() || caster.wide->is_hit();
}

void Claims::claim(Caster& caster) {
  const auto adds = [&](const Rect& claim) { return !claim.empty() && !area_.contains(claim); };
  if (!adds(claim_on(caster.bounds, receivers_.bounds))) return;
  const Planes faces =
      caster.wide ? faces_of(*caster.box, space_.from_world * caster.part->to_world) : Planes();
  for (std::size_t group = 0; group < receivers_.groups.size(); ++group) {
    if (!adds(claim_on(caster.bounds, receivers_.groups[group]))) continue;
    const std::size_t end = std::min((group + 1) * Receivers::kGroup, receivers_.reaches.size());
    for (std::size_t i = group * Receivers::kGroup; i < end; ++i) {
      Box bounds = caster.bounds;
      Rect claim = claim_on(bounds, receivers_.reaches[i].bounds);
      // A wide caster's end that is nearest the light is far off, and throws no penumbra here.
      for (int round = 0; round < 2 && caster.wide && adds(claim); ++round) {
        bounds.min.z = std::max(bounds.min.z, nearest_within(faces, claim, space_.perspective));
        claim = claim_on(bounds, receivers_.reaches[i].bounds);
      }
      if (adds(claim) && may_shadow(caster, receivers_.reaches[i].patch)) area_.add(claim);
    }
  }
}

Rect Claims::area(double margin_share) const {
  return area_.empty() ? area_ : area_.padded(margin_share * area_.size()).intersection(outline_);
}

Claims::Depths Claims::depths_in(const Rect& window) {
  Depths depths;
  const Rect around = window.padded(window.size() / 2.0);
  for (Caster& caster : casters_) {
    if (!across(caster.bounds).overlaps(area_)) continue;
    const Box bounds = around.contains(across(caster.bounds))
                           ? caster.bounds
                           : bounds_within(*caster.part, *caster.box, window, space_);
    if (bounds.empty()) continue;
    const Bounds<1> own{Bounds<1>::Point(bounds.min.z), Bounds<1>::Point(bounds.max.z)};
    depths.drawn.add(own);
    if (shadows_any(caster)) depths.blockers.add(own);
  }
  if (depths.blockers.empty()) return depths;
  const Box casters{{window.min, depths.blockers.min.x}, {window.max, depths.blockers.max.x}};
  for (const Receivers::Reach& reach : receivers_.reaches) {
    if (!claim_on(casters, reach.bounds).empty())
      depths.farthest_receiver = std::max(depths.farthest_receiver, reach.bounds.max.z);
  }
  depths.blockers.max.x = std::min(depths.blockers.max.x, depths.farthest_receiver);
  return depths;
}

}  // namespace shadowlab
