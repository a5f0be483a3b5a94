#include "render/map_fit.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "render/polytope.h"

namespace shadowlab {
namespace {

// A stable window's size moves in steps of 2^(1/4), and its place in sixteenths of that size.
constexpr double kSizeStepsPerOctave = 4;
constexpr double kPlaceSteps = 16;
constexpr double kWidestSlope = 16;  // Of a perspective window: 86 degrees off its axis.

Rect across(const Box& box) {
  return {dvec2(box.min), dvec2(box.max)};
}

double round_up(double value, double steps_per_octave) {
  return std::exp2(std::ceil(std::log2(value) * steps_per_octave) / steps_per_octave);
}

// Light space, moved (or for a directional light, sheared) to look from one point of the light.
MapProjection light_space(const Light& light, const dvec2& offset) {
  MapProjection space{.perspective = light.type != LightType::kDirectional};
  dmat4 shift(1);
  if (space.perspective) {
    shift[3] = dvec4(-offset, 0, 1);
  } else {
    shift[2] = dvec4(offset, 1, 0);
  }
  space.from_world = shift * light.from_world();
  return space;
}

// The largest flat part, if the rest of the scene lies on the light's side of it: a floor. It shadows
// nothing, so the window need not cover it. Objects may sink a little way into it.
std::optional<std::uint32_t> find_floor(const Snapshot& scene, const Light& light) {
  constexpr double kSunkShare = 0.05;
  std::optional<std::uint32_t> floor;
  dvec3 normal(0);  // Its length is the part's area.
  for (std::uint32_t i = 0; i < scene.parts.size(); ++i) {
    const Part& part = scene.parts[i];
    const dvec3 size = part.vertices().bounds.size();
    for (int axis = 0; axis < 3; ++axis) {
      if (size[axis] != 0) continue;
      const auto edge = [&](int step) {
        return dvec3(part.to_world[(axis + step) % 3]) * size[(axis + step) % 3];
      };
      const dvec3 area = glm::cross(edge(1), edge(2));
      if (glm::length(area) <= glm::length(normal)) continue;
      floor = i;
      normal = area;
    }
  }
  if (!floor) return floor;
  const dvec3 centre = scene.parts[*floor].bounds.centre();
  const dvec3 to_light = light.position - (light.type == LightType::kDirectional ? light.target : centre);
  if (glm::dot(normal, to_light) < 0) normal = -normal;
  const dvec4 plane(normal, -glm::dot(normal, centre));
  const bool is_lowest =
      farthest_along(-plane, scene.bounds) <= kSunkShare * farthest_along(plane, scene.bounds);
  const bool covers_something = std::ranges::any_of(scene.parts, [&](const Part& part) {
    return &part != &scene.parts[*floor] && farthest_along(plane, part.bounds) < 0;
  });
  return is_lowest && !covers_something ? floor : std::nullopt;
}

// Around the window coordinates and depths of all that is both in view and in the light's cone.
Box receiver_bounds(const FrameState& state, const Light& light, const MapProjection& space, Fit fit) {
  const Camera& camera = state.now.camera;
  Box world = state.now.bounds;
  Planes planes;
  if (fit != Fit::kScene) {
    world = {};
    for (const std::uint32_t part : state.visible) world.add(state.now.parts[part].bounds);
    planes = frustum_planes(camera, state.viewport.half_extent(camera), camera.near, camera.far);
  }
  if (world.empty()) return {};
  if (light.has_cone()) {
    const double far = transform_box(space.from_world, world).max.z;
    if (far <= 0) return {};
    const Planes cone =
        frustum_planes(light, dvec2(std::tan(glm::radians(light.fov) / 2)), 1e-4 * far, 2 * far);
    planes.insert(planes.end(), cone.begin(), cone.end());
  }
  Box bounds;
  for (const dvec3& corner : clip_box(world, planes)) {
    const dvec3 point = transform_point(space.from_world, corner);
    bounds.add(dvec3(space.window(point), point.z));
  }
  return bounds;
}

Rect round_outward(const Rect& window) {
  Rect rounded;
  for (int axis = 0; axis < 2; ++axis) {
    const double size = round_up(window.size()[axis] / (1 - 1 / kPlaceSteps), kSizeStepsPerOctave);
    const double step = size / kPlaceSteps;
    rounded.min[axis] = step * std::round(window.centre()[axis] / step) - size / 2;
    rounded.max[axis] = rounded.min[axis] + size;
  }
  return rounded;
}

// Turning the window about its centre, it must grow to keep covering its corners.
void place_window(MapProjection& projection, const Rect& window, int map_size, const MapView& view) {
  const double c = std::cos(view.rotation);
  const double s = std::sin(view.rotation);
  const dvec2 scale = static_cast<double>(map_size) / window.size() / (std::abs(c) + std::abs(s));
  projection.window_to_texel = dmat2(c, s, -s, c) * dmat2(scale.x, 0, 0, scale.y);
  projection.texel_offset = map_size / 2.0 - projection.window_to_texel * window.centre() + view.jitter;
}

}  // namespace

Box MapProjection::bounds_of(const Part& part) const {
  const dmat4 to_map = from_world * part.to_world;
  Box bounds = transform_box(to_map, part.vertices().bounds);
  if (!perspective) return bounds;
  if (bounds.min.z <= 0)
    return {{-kInfinity, -kInfinity, bounds.min.z}, {kInfinity, kInfinity, bounds.max.z}};
  bounds = {};
  for (const dvec3& corner : corners(part.vertices().bounds)) {
    const dvec3 point = transform_point(to_map, corner);
    bounds.add(dvec3(window(point), point.z));
  }
  return bounds;
}

double penumbra_spread(bool perspective, double caster_depth, double receiver_depth) {
  if (caster_depth >= receiver_depth) return 0;
  if (!perspective) return receiver_depth - caster_depth;
  return 1 / std::max(caster_depth, kNearestBlockerShare * receiver_depth) - 1 / receiver_depth;
}

double FittedMap::widest_spread(double caster_depth) const {
  if (!projection.perspective) return penumbra_spread(false, caster_depth, farthest_receiver);
  // Beyond this receiver the limit on the search narrows a penumbra again.
  caster_depth = std::max(caster_depth, 1e-4);
  return penumbra_spread(true, caster_depth,
                         std::min(farthest_receiver, caster_depth / kNearestBlockerShare));
}

FittedMap fit_map(const FrameState& state, const Light& light, int map_size, Fit fit, const MapView& view) {
  const std::vector<Part>& parts = state.now.parts;
  MapProjection projection = light_space(light, view.light_offset);
  const bool perspective = projection.perspective;
  const Box receivers = receiver_bounds(state, light, projection, fit);
  FittedMap nothing_cast{.projection = projection,
                         .farthest_receiver = std::max(receivers.max.z, 0.0),
                         .light_extent = light.half_extent(),
                         .light_offset = view.light_offset,
                         .light_is_rect = light.type == LightType::kRect};
  if (receivers.empty()) return nothing_cast;

  // Each caster claims the part of the window from which it can shadow a receiver.
  const std::optional<std::uint32_t> floor = find_floor(state.now, light);
  const dvec2 light_reach = view.soft ? light.half_extent() + glm::abs(view.light_offset) : dvec2(0);
  const double margin_share = std::min((view.margin + 1) / map_size, 0.25);
  const Rect wanted = across(receivers).padded(across(receivers).size() * margin_share);
  std::vector<Box> bounds(parts.size());
  Box casters;
  for (std::uint32_t i = 0; i < parts.size(); ++i) {
    const Box& part = bounds[i] = projection.bounds_of(parts[i]);
    if (i == floor || part.min.z > receivers.max.z || (perspective && part.max.z <= 0)) continue;
    const double spread = penumbra_spread(perspective, part.min.z, receivers.max.z);
    Rect claim = across(part).intersection(wanted.padded(light_reach * spread));
    if (perspective) claim = claim.intersection({dvec2(-kWidestSlope), dvec2(kWidestSlope)});
    if (!claim.empty())
      casters.add(Box{{claim.min, part.min.z}, {claim.max, std::min(part.max.z, receivers.max.z)}});
  }
  const double widest = casters.empty() ? 0 : std::max(casters.size().x, casters.size().y);
  if (!(widest > 0)) return nothing_cast;

  // A sliver of a window would make its texels too thin for float coordinates.
  constexpr double kThinnest = 1.0 / 64;
  const dvec2 half = glm::max(dvec2(casters.size()), widest * kThinnest) * (0.5 + 3.0 / map_size);
  Rect window = Rect{dvec2(casters.centre()), dvec2(casters.centre())}.padded(half);
  if (fit != Fit::kTight) window = round_outward(window);

  // Depth runs from the light, or for a directional one from just before the nearest caster.
  constexpr double kDepthSlack = 1.25;
  double origin = 0;
  double range = round_up(kDepthSlack * casters.max.z, 1);
  if (!perspective) {
    range = round_up(2 * kDepthSlack * std::max(casters.size().z, widest), 1);
    origin = range / 2 * std::floor(casters.min.z / (range / 2));
  }
  FittedMap fitted{.nearest_caster = std::max(casters.min.z - origin, 0.0) / range,
                   .farthest_receiver = (receivers.max.z - origin) / range};
  const Rect drawn = window.padded(dvec2(view.rotation != 0 ? 0.55 : 0.05) * window.size());
  for (std::uint32_t i = 0; i < parts.size(); ++i) {
    const bool in_depth = bounds[i].max.z >= origin && bounds[i].min.z <= origin + range;
    if (in_depth && !across(bounds[i]).intersection(drawn).empty()) fitted.casters.push_back(i);
  }

  const dvec2 centre = perspective ? dvec2(0) : window.centre();
  if (!perspective) window = {(window.min - centre) / range, (window.max - centre) / range};
  projection.from_world =
      scaling(dvec3(1 / range)) * translation(-dvec3(centre, origin)) * projection.from_world;
  projection.world_per_unit = range;
  place_window(projection, window, map_size, view);
  fitted.projection = projection;
  fitted.light_extent = light.half_extent() / (perspective ? range : 1);
  fitted.light_offset = view.light_offset / (perspective ? range : 1);
  fitted.light_is_rect = nothing_cast.light_is_rect;
  fitted.floor = floor;
  return fitted;
}

}  // namespace shadowlab
