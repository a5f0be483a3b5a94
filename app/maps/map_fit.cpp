#include "maps/map_fit.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "maps/map_claims.h"
#include "maps/map_warp.h"
#include "maps/polytope.h"

namespace shadowlab {
namespace {

// A stable window's size moves in steps of 2^(1/4), and its place in sixteenths of that size.
constexpr double kSizeStepsPerOctave = 4;
constexpr double kPlaceSteps = 16;

dmat2 turn_of(const MapView& view) {
  const double c = std::cos(view.rotation);
  const double s = std::sin(view.rotation);
  return {c, s, -s, c};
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

// Its place moves by whole multiples of its size over `texels`.
Rect round_outward(const Rect& window, double steps_per_octave = kSizeStepsPerOctave,
                   double texels = kPlaceSteps) {
  Rect rounded;
  for (int axis = 0; axis < 2; ++axis) {
    const double size = round_up(window.size()[axis] / (1 - 1 / kPlaceSteps), steps_per_octave);
    const double step = size / texels * std::floor(texels / kPlaceSteps);
    rounded.min[axis] = step * std::round(window.centre()[axis] / step) - size / 2;
    rounded.max[axis] = rounded.min[axis] + size;
  }
  return rounded;
}

// A directional light's window around the sphere that holds a cascade. Its size depends on neither the
// camera's place nor its direction, and it moves by whole texels, so no edge crawls.
Rect steady_window(const FrameState& state, const MapProjection& space, const Bounds<1>& depths, double reach,
                   int map_size) {
  const Camera& camera = state.now.camera;
  const double slope = glm::length(state.viewport.half_extent(camera));
  const double far = depths.max.x;
  const double middle =
      camera.is_orthographic() ? depths.centre().x : std::min(depths.centre().x * (1 + slope * slope), far);
  const double radius = std::hypot(far - middle, slope * camera.spread(far)) + reach;
  const dvec2 centre(transform_point(space.from_world * camera.to_world(), {0, 0, middle}));
  const double size = round_up(2 * radius / (1 - 1 / kPlaceSteps), kSizeStepsPerOctave);
  const double step = size / map_size * std::floor(map_size / kPlaceSteps);
  const dvec2 snapped = step * glm::round(centre / step);
  return Rect{snapped, snapped}.padded(dvec2(size / 2));
}

// Along each axis, whichever takes less room.
Rect narrower_of(Rect window, const Rect& other) {
  for (int axis = 0; axis < 2; ++axis) {
    if (other.size()[axis] >= window.size()[axis]) continue;
    window.min[axis] = other.min[axis];
    window.max[axis] = other.max[axis];
  }
  return window;
}

// With `room` texels around it. A sliver of a window would make its texels too thin for float coordinates.
Rect with_room(const Rect& casters, double room, int map_size) {
  constexpr double kThinnest = 1.0 / 64;
  const double widest = std::max(casters.size().x, casters.size().y);
  const dvec2 half = glm::max(casters.size(), widest * kThinnest) * (0.5 + room / map_size);
  return Rect{casters.centre(), casters.centre()}.padded(half);
}

// Turning the window about its centre, it must grow to keep covering its corners.
void place_window(MapProjection& projection, const Rect& window, int map_size, const MapView& view) {
  const dmat2 turn = turn_of(view);
  const dvec2 scale =
      static_cast<double>(map_size) / window.size() / (std::abs(turn[0].x) + std::abs(turn[0].y));
  projection.window_to_texel = turn * dmat2(scale.x, 0, 0, scale.y);
  projection.texel_offset = map_size / 2.0 - projection.window_to_texel * window.centre() + view.jitter;
}

// No visible surface is nearer the camera than this.
double nearest_visible(const FrameState& state) {
  if (const SeenSurfaces* seen = seen_in(state)) return round_up(seen->depths.min.x, 1) / 2;
  const Camera& camera = state.now.camera;
  const Planes view = frustum_planes(camera, state.viewport.half_extent(camera), camera.near, camera.far);
  const dmat4 to_view = camera.from_world();
  double nearest = camera.far;
  for (const std::uint32_t part : state.visible) {
    const Box& bounds = state.now.parts[part].bounds;
    if (transform_box(to_view, bounds).min.z >= nearest) continue;
    for (const dvec3& corner : clip_box(bounds, view))
      nearest = std::min(nearest, transform_point(to_view, corner).z);
  }
  return nearest;
}

// Lays the texture's cells over the receivers in the window, and `reach` around them, instead of evenly.
void warp_window(MapProjection& projection, const std::vector<dvec3>& receivers, const FrameState& state,
                 const Rect& window, const dvec2& reach, int map_size, const MapView& view) {
  const Camera& camera = state.now.camera;
  WarpBody body;
  dvec3 centroid(0);
  const dmat4 to_view = camera.from_world();
  for (const dvec3& corner : receivers) {
    const dvec2 point = projection.window(transform_point(projection.from_world, corner));
    const Rect around = Rect{point, point}.padded(glm::min(reach, window.size()) + window.size() * 1e-5);
    for (int i = 0; i < 4; ++i)
      body.points.push_back(glm::mix(around.min, around.max, glm::bvec2(i & 1, i & 2)));
    const double depth = transform_point(to_view, corner).z;
    if (depth < body.depths.min.x) body.eye = point;
    body.depths.add(Bounds<1>::Point(depth));
    centroid += corner / static_cast<double>(receivers.size());
  }
  body.depths.min.x = std::clamp(nearest_visible(state), body.depths.min.x, body.depths.max.x);
  const dvec3 centre = transform_point(projection.from_world, centroid);
  const dvec3 ahead = glm::normalize(dmat3(projection.from_world) * (camera.target - camera.position));
  const dvec3 ray = projection.perspective ? centre / centre.z : dvec3(0, 0, 1);
  body.ahead = dvec2(ahead - ahead.z * ray);
  // Parallel rays need no more texels nearby than far off.
  body.sine = camera.is_orthographic() ? 0 : glm::length(glm::cross(ahead, glm::normalize(ray)));
  if (!projection.perspective) body.eye = dvec2(transform_point(projection.from_world, camera.position));

  MapProjection cells;
  const double room = std::min(2 * (view.margin + view.border + 2) / map_size, 0.5);
  place_window(cells, Rect{dvec2(-1), dvec2(1)}.padded(dvec2(room / (1 - room))), map_size, view);
  projection.warp =
      cells.window_to_texels() * perspective_warp(body) * glm::inverse(projection.window_to_texels());
  double most_scale = 0;  // Of 1 / w.
  for (const dvec3& corner : corners({{0, 0, 1}, {map_size, map_size, 1}}))
    most_scale = std::max(most_scale, (glm::inverse(projection.warp) * corner).z);
  projection.warp *= 2 * most_scale;
  projection.magnification = 0;
  for (const dvec2& point : body.points) {
    const dvec3 cell = projection.warp * dvec3(projection.texel(point), 1);
    for (int axis = 0; axis < 2; ++axis) {
      const dvec3 step = projection.warp[axis];
      projection.magnification =
          std::max(projection.magnification, glm::length(dvec2(step - step.z * cell / cell.z)) / cell.z);
    }
  }
}

// A square of texels whose edge is a power of two, on a grid that is fixed in the light's space. So a page of
// a virtual map serves any window. The window is returned as it is before its turn.
Rect window_on_pages(const Rect& wanted, int map_size, const MapView& view, PageGrid& grid) {
  const dmat2 turn = turn_of(view);
  Rect turned;
  for (const dvec3& corner : corners({{wanted.min, 0}, {wanted.max, 0}})) turned.add(turn * dvec2(corner));
  const double step = std::floor(map_size / kPlaceSteps);
  const double texel = round_up(std::max(turned.size().x, turned.size().y) / (map_size - step - 2), 1);
  grid.exponent = std::ilogb(texel);
  grid.corner = step * glm::round((turned.centre() / texel - map_size / 2.0) / step);
  const dvec2 centre = texel * (grid.corner + map_size / 2.0) * turn;
  return Rect{centre, centre}.padded(dvec2(texel * map_size / 2));
}

void place_on_pages(MapProjection& projection, PageGrid& grid, const MapProjection& space,
                    const dvec3& origin, const MapView& view) {
  constexpr double kJitterScale =
      0.7548776662;  // Irrational, so a jitter is a part of a texel at every level.
  const double range = projection.world_per_unit;
  const double texel = std::ldexp(1.0, grid.exponent);
  const dmat2 turn = turn_of(view);
  const dvec2 jitter = kJitterScale * view.jitter;
  dmat4 to_grid(turn);
  to_grid[space.perspective ? 2 : 3] += dvec4(jitter * texel, 0, 0);
  const dmat4 to_depth = space.perspective ? scaling(dvec3(1 / range))
                                           : scaling({1, 1, 1 / range}) * translation({0, 0, -origin.z});
  grid.from_world = to_grid * to_depth * space.from_world;
  projection.window_to_texel = turn * ((space.perspective ? 1 : range) / texel);
  projection.texel_offset = turn * dvec2(origin) / texel - grid.corner + jitter;
}

// Of each patch that lies in the window: how many pixels the longer edge of a texture's cell covers there.
std::vector<float> texel_pixels(const Receivers& receivers, const MapProjection& projection, int map_size) {
  std::vector<float> sizes;
  const dmat3 to_cells = projection.warp * projection.window_to_texels();
  for (const Receivers::Reach& reach : receivers.reaches) {
    if (reach.patch == nullptr) continue;
    const dvec3 point = transform_point(projection.from_world, reach.patch->nearest.position);
    const auto cell_at = [&](const dvec2& pixels) {
      const dvec3 cell =
          to_cells *
          dvec3(projection.window(point +
                                  dvec3(pixels * reach.patch->nearest.pixel / projection.world_per_unit, 0)),
                1);
      return dvec2(cell) / cell.z;
    };
    const dvec2 cell = cell_at({0, 0});
    if ((projection.perspective && point.z <= 0) || cell != glm::clamp(cell, 0.0, 1.0 * map_size)) continue;
    sizes.push_back(static_cast<float>(
        1 / std::min(glm::distance(cell, cell_at({1, 0})), glm::distance(cell, cell_at({0, 1})))));
  }
  return sizes;
}

std::map<std::uint32_t, Box> shown_movers(const FrameState& state, const FittedMap& fitted, int map_size) {
  const MapProjection& projection = fitted.projection;
  constexpr double kFar = 1e6;
  const dmat3 to_window = glm::inverse(projection.warp * projection.window_to_texels());
  Rect window;
  for (const dvec3& corner : corners({{0, 0, 1}, {map_size, map_size, 1}})) {
    const dvec3 point = to_window * corner;
    window.add(dvec2(point) / std::abs(point.z));
    if (point.z <= 0) window = window.padded(dvec2(kFar));  // A warp's horizon can lie within the map.
  }
  std::map<std::uint32_t, Box> movers;
  for (const std::uint32_t index : fitted.casters) {
    if (!state.moved(index)) continue;
    const Part& part = state.now.parts[index];
    Box bounds = projection.bounds_of(part);
    if (!std::isfinite(bounds.min.x))
      bounds = bounds_within(part, part.vertices().bounds, window, projection);
    const Rect shown = across(bounds).intersection(window);
    if (shown.empty()) continue;
    for (const dvec3& corner : corners({{shown.min, bounds.min.z}, {shown.max, bounds.max.z}}))
      movers[index].add(dvec3(projection.texel(dvec2(corner)), corner.z));
  }
  return movers;
}

}  // namespace

double round_up(double value, double steps_per_octave) {
  return std::exp2(std::ceil(std::log2(value) * steps_per_octave) / steps_per_octave);
}

Rect MapProjection::cells_of(const Rect& texels) const {
  constexpr double kEverywhere = 1e30;
  Rect cells;
  for (const dvec3& corner : corners({{texels.min, 1}, {texels.max, 1}})) {
    const dvec3 cell = warp * corner;
    if (cell.z <= 0) return {dvec2(-kEverywhere), dvec2(kEverywhere)};
    cells.add(dvec2(cell) / cell.z);
  }
  return cells;
}

Rect FittedMap::mover_cells() const {
  constexpr double kRounding = 2;  // The GPU places vertices in floats.
  Rect cells;
  for (const auto& [part, texels] : movers)
    cells.add(projection.cells_of(across(texels)).padded(dvec2(kRounding)));
  return cells;
}

dvec2 FittedMap::cells_along(const dvec2& extent) const {
  const dvec2 texels = extent * projection.texels_per_window();
  return projection.warp == dmat3(1) ? texels : dvec2(glm::length(texels) * projection.magnification);
}

Box MapProjection::bounds_of(const Part& part, const Box& box) const {
  const dmat4 to_map = from_world * part.to_world;
  Box bounds = transform_box(to_map, box);
  if (!perspective) return bounds;
  if (bounds.min.z <= 0)
    return {{-kInfinity, -kInfinity, bounds.min.z}, {kInfinity, kInfinity, bounds.max.z}};
  bounds = {};
  for (const dvec3& corner : corners(box)) {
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

FittedMap fit_map(const FrameState& state, const Light& light, int map_size, Fit fit, const MapView& view,
                  const MapRegion& region) {
  const std::vector<Part>& parts = state.now.parts;
  const MapProjection space = light_space(light, view.light_offset);
  const bool perspective = space.perspective;
  const Receivers receivers(state, light, space, fit, region);
  FittedMap nothing_cast{.projection = space,
                         .farthest_receiver = std::max(receivers.bounds.max.z, 0.0),
                         .light_extent = light.half_extent(),
                         .light_offset = view.light_offset,
                         .light_stretch = region.is_cube_face ? std::numbers::sqrt3 : 1,
                         .light_is_rect = light.type == LightType::kRect};
  // Every layer of a map is turned alike, even one that is empty.
  if (!region.warped) nothing_cast.projection.window_to_texel = turn_of(view);
  if (receivers.bounds.empty()) return nothing_cast;

  const dvec2 light_reach = view.soft ? light.half_extent() + glm::abs(view.light_offset) : dvec2(0);
  const double margin_share = std::min((view.margin + 1) / map_size, 0.25);
  Claims claims(state, light, space, receivers, light_reach, region.is_cube_face);
  const Rect claimed = claims.area(margin_share);
  if (claimed.empty() || claimed.size() == dvec2(0)) return nothing_cast;

  const double room = 3 + view.border;
  Rect window = with_room(claimed, room, map_size);
  const Claims::Depths depths = claims.depths_in(round_outward(window));
  if (depths.blockers.empty() || (perspective && depths.blockers.max.x < region.near)) return nothing_cast;
  FittedMap fitted = nothing_cast;
  if (region.paged) {
    window = window_on_pages(window, map_size, view, fitted.pages.emplace());
  } else if (fit != Fit::kTight) {
    window = round_outward(window);
  }
  // No blocker is farther from its receiver than this.
  const double ray = perspective ? kInfinity : round_up(depths.farthest_receiver - depths.blockers.min.x, 1);
  if (!perspective && !region.depths.empty() && fit != Fit::kTight && !region.paged) {
    const double reach = std::max(light_reach.x, light_reach.y) * ray + margin_share * region.depths.max.x;
    // A cascade's size has fewer steps than a single map's, since each step shows.
    window =
        narrower_of(steady_window(state, space, region.depths, reach, map_size),
                    round_outward(with_room(claimed, room, map_size), kSizeStepsPerOctave / 2, map_size));
  }

  // Depth runs from the light, or for a directional one from just before the nearest caster.
  constexpr double kDepthSlack = 1.25;
  double origin = 0;
  double range = round_up(kDepthSlack * depths.blockers.max.x, 1);
  if (!perspective) {
    range =
        round_up(2 * kDepthSlack *
                     std::max({depths.blockers.max.x - depths.drawn.min.x, window.size().x, window.size().y}),
                 1);
    origin = range / 2 * std::floor(depths.drawn.min.x / (range / 2));
  }
  fitted.nearest_caster = std::max(depths.blockers.min.x - origin, region.near) / range;
  fitted.farthest_caster = (depths.blockers.max.x - origin) / range;
  fitted.farthest_receiver = (depths.farthest_receiver - origin) / range;
  fitted.light_extent /= perspective ? range : 1;
  fitted.light_offset /= perspective ? range : 1;
  fitted.idle = claims.idle();
  if (!fitted.idle.empty()) fitted.floor = fitted.idle.front();

  const dvec2 centre = perspective ? dvec2(0) : window.centre();
  MapProjection& projection = fitted.projection;
  projection.from_world = scaling(dvec3(1 / range)) * translation(-dvec3(centre, origin)) * space.from_world;
  projection.world_per_unit = range;
  projection.near = region.near / range;
  const Rect drawn = window.padded(dvec2(view.rotation != 0 ? 0.55 : 0.05) * window.size());
  if (!perspective) window = {(window.min - centre) / range, (window.max - centre) / range};
  place_window(projection, window, map_size, view);
  if (fitted.pages) place_on_pages(projection, *fitted.pages, space, {centre, origin}, view);
  for (std::uint32_t i = 0; i < parts.size(); ++i) {
    const Box& bounds = claims.bounds_of(i);
    if (bounds.max.z >= origin && bounds.min.z <= origin + range && across(bounds).overlaps(drawn))
      fitted.casters.push_back(i);
  }

  if (region.warped) {
    const double spread = std::min(fitted.widest_spread(fitted.nearest_caster), ray / range);
    const dvec2 reach = view.soft ? fitted.search_extent() * spread : dvec2(0);
    const std::vector<dvec3> shadowed =
        receiver_corners(state, light, fit, region, window_planes(window.padded(reach), projection));
    if (shadowed.empty()) return nothing_cast;
    place_window(projection, window, map_size, {});
    warp_window(projection, shadowed, state, window, reach, map_size, view);
  }
  if (!region.paged) fitted.texel_pixels = texel_pixels(receivers, projection, map_size);
  fitted.movers = shown_movers(state, fitted, map_size);
  return fitted;
}

}  // namespace shadowlab
