// Reading a shadow map: pass.read(map). Its depths are linear to these functions' callers, and 1 where it is
// empty. Its outermost cells are always empty, so lookups need no test of their range.
//
// Places and distances on the map are in texels, which are even across its window. They are the cells of
// the texture, unless the map is warped. A virtual map has finer cells too, which is_blocked() and
// shadow_test() read; all else sees only its coarsest level.
#ifndef SHADOW_MAP_GLSL
#define SHADOW_MAP_GLSL

#include "common/gbuffer.glsl"
#include "common/horizon.glsl"
#include "common/map_layers.glsl"
#include "common/noise.glsl"
#include "common/stored_depth.glsl"

// u_map and u_comparing_map hold linear depths. Reading one has the casters drawn a second time, which
// map_depth_at() and shadow_test() do not.
uniform LayeredSampler u_stored_map;
uniform LayeredSampler u_map;
#ifdef MAP_LAYERS
uniform sampler2DArrayShadow u_comparing_stored_map;
uniform sampler2DArrayShadow u_comparing_map;
#else
uniform sampler2DShadow u_comparing_stored_map;
uniform sampler2DShadow u_comparing_map;
#endif
uniform float u_texel_to_uv;
uniform vec3 u_bias;  // Constant, slope and normal offset.

#ifdef MAP_VIRTUAL
#include "common/map_pages.glsl"
#endif

// A surface point as the map sees it.
struct Receiver {
  bool exists;  // There is a surface, and it is not behind the light.
  bool facing;  // Its visible side faces the map's point of the light.
  vec2 texel;
  float depth;
  vec2 slope;    // Its depth's change per texel.
  float height;  // Of the map's point of the light over its plane, in the slope's unit: ±1 unless grazing.
  float bias;
  vec2 cell_size;    // Of the texture's cells there, in texels.
  float most_cells;  // That one texel spans there.
};

// Rasterisers snap vertices to 1/256 of a pixel, which can put the G-buffer's point this far off its plane.
const float kSnapError = 1.0 / 128.0;
const float kFloatError = 2e-6;  // Relative; after a few products and sums.
// A depth bias is held to that of this cosine; more would push a surface past its blockers. The plane is not,
// since a bias along its normal is small at any angle.
const float kGrazingCosine = 1.0 / 64.0;
#ifdef UNLIMITED_SEARCH  // For a technique that must know of every blocker, and can do without the map.
const float kNearestBlockerShare = 1e-4;
#else
const float kNearestBlockerShare = 0.2;  // As in map_fit.h, which gives the reason.
#endif

float texel_width_at(float depth) {
#ifdef MAP_PERSPECTIVE
  return u_texel_width * depth;
#else
  return u_texel_width;
#endif
}

vec2 cell_of(vec2 texel) {
#ifdef MAP_WARPED
  vec3 cell = u_warp * vec3(texel, 1.0);
  return cell.xy / max(cell.z, 1e-6);
#else
  return texel;
#endif
}

vec2 texel_of(vec2 cell) {
#ifdef MAP_WARPED
  vec3 texel = u_unwarp * vec3(cell, 1.0);
  return texel.xy / max(texel.z, 1e-6);
#else
  return cell;
#endif
}

// The stored_fraction() of a value from one cell of the layer in use.
vec2 map_fraction(float stored, vec2 cell) {
#ifdef MAP_WARPED
  return stored_fraction(stored, stored_scale(transpose(u_unwarp)[2], cell));
#else
  return stored_fraction(stored, 1.0);
#endif
}

// The depth of the cell whose centre this is.
float map_depth_at(vec2 cell) {
  return stored_to_linear(
      map_fraction(textureLod(u_stored_map, on_layer(cell * u_texel_to_uv), 0.0).x, cell));
}

// A Receiver's cell_size and most_cells, at a point of map space.
vec3 cell_shape(vec3 position) {
#ifdef MAP_WARPED
#ifdef MAP_PERSPECTIVE
  position.xy /= max(position.z, 1e-6);
#endif
  mat3 unwarp = u_unwarp;
  float w = max((u_warp * vec3(position.xy, 1.0)).z, 1e-3);
  vec2 along_x = w * (unwarp[0].xy - unwarp[0].z * position.xy);
  vec2 along_y = w * (unwarp[1].xy - unwarp[1].z * position.xy);
  vec2 size = sqrt(along_x * along_x + along_y * along_y);
  return vec3(size, length(size) / max(abs(determinant(mat2(along_x, along_y))), 1e-20));
#else
  return vec3(1.0);
#endif
}

// The slope bias that a receiver's `bias` holds, and the rest, which only the test against its plane has.
vec2 slope_biases(Receiver receiver) {
  float rise = dot(abs(receiver.slope), receiver.cell_size);
  float most =
      max(receiver.cell_size.x, receiver.cell_size.y) * texel_width_at(receiver.depth) / kGrazingCosine;
  return u_bias.y * vec2(min(rise, most), max(rise - most, 0.0));
}

vec2 g_clearance = vec2(0.0);  // Added to every shadow test's offset; locate() sets it.

Receiver locate(Surface surface, int layer) {
  const float kLeastCosine = 1e-5;
  use_layer(layer, surface.view_position);
  vec3 unlifted = (u_view_to_map * vec4(surface.view_position, 1.0)).xyz;
  vec3 shape = cell_shape(unlifted);
#ifdef MAP_VIRTUAL
  g_page_shift = u_page_shifts[g_layer].xy;
  int level = wanted_level(surface, texel_width_at(unlifted.z) / u_view_to_map_scale);
#ifdef MAP_PERSPECTIVE
  level = backed_level(unlifted.xy / max(unlifted.z, 1e-6), level);
#else
  level = backed_level(unlifted.xy, level);
#endif
  shape.xy = vec2(power_of_two(-level));
#endif
  float cell_width = max(shape.x, shape.y);
  float lift = kSnapError * pixel_footprint(surface);
#ifdef NORMAL_OFFSET
  lift += u_bias.z * cell_width * texel_width_at(unlifted.z) / u_view_to_map_scale;
#endif
  vec3 position = (u_view_to_map * vec4(surface.view_position + lift * surface.view_normal, 1.0)).xyz;
  vec3 normal = u_normal_to_map * surface.view_normal;
  Receiver receiver;
#ifdef MAP_PERSPECTIVE
  receiver.exists = surface.exists && position.z > 0.0;
  receiver.depth = max(position.z, 1e-6);
  receiver.texel = position.xy / receiver.depth;
  float toward_eye = -dot(normal, vec3(receiver.texel, 1.0));
  vec2 rise = normal.xy * receiver.depth;
#else
  receiver.exists = surface.exists;
  receiver.depth = position.z;
  receiver.texel = position.xy;
  float toward_eye = -normal.z;
  vec2 rise = normal.xy;
#endif
  // The plane is as steep as the normal's error allows, or far lookups would meet the surface itself.
  receiver.facing = toward_eye > 0.0;
  float inverse_cosine =
      1.0 /
      max(abs(toward_eye) + (receiver.facing ? -kGBufferNormalError : kGBufferNormalError), kLeastCosine);
  receiver.slope = rise * inverse_cosine;
  receiver.height = toward_eye * inverse_cosine;
  receiver.cell_size = shape.xy;
  receiver.most_cells = shape.z;
#ifdef RECEIVER_PLANE
  // Under a grazing light, a cell whose centre is just below the surface sees that surface far ahead, and not
  // the casters that stand in between. Their shadows would be striped.
  const float kClearCells = 1.5;
  float grazing = receiver.facing ? clamp(2.0 - 2.0 * toward_eye / kGrazingCosine, 0.0, 1.0) : 0.0;
  g_clearance =
      grazing * kClearCells * shape.xy * normal.xy * inversesqrt(max(dot(normal.xy, normal.xy), 1e-30));
#endif
  receiver.bias = u_bias.x * cell_width * texel_width_at(receiver.depth) + slope_biases(receiver).x +
                  kFloatError * (1.0 + surface.view_position.z * u_view_to_map_scale);
  return receiver;
}

// Where two cascades blend, this takes one or the other, by a dither.
Receiver locate(Surface surface) {
  const float kBelowOne = 0.999;
  return locate(surface, int(layer_at(surface.view_position) + kBelowOne * plastic_noise(this_pixel())));
}

// To blend instead, add up the results of so many shares. Each has a receiver and a weight.
int layer_shares(Surface surface) {
  return fract(layer_at(surface.view_position)) > 0.0 ? 2 : 1;
}

Receiver locate_share(Surface surface, int share, out float weight) {
  const float kSteps = 1024.0;  // So that the two weights add up to exactly 1.
  float layer = layer_at(surface.view_position);
  float faded = floor(kSteps * fract(layer)) / kSteps;
  weight = share == 0 ? 1.0 - faded : faded;
  return locate(surface, int(layer) + share);
}

// Whether the map has any texel within `radius` of the receiver.
bool map_reaches(Receiver receiver, vec2 radius) {
  vec2 outside = abs(receiver.texel - u_map_reach) - radius;
  return receiver.exists && max(outside.x, outside.y) < u_map_reach;
}

// Whether a pixel needs lookups within `radius` at all. If not, unmapped_visibility() is its result.
bool needs_map(Receiver receiver, vec2 radius) {
  return receiver.facing && map_reaches(receiver, radius);
}

// A surface hides the light from its own far side.
float unmapped_visibility(Receiver receiver) {
  return receiver.exists && !receiver.facing ? 0.0 : 1.0;
}

uint g_blocker_tags = 0u;  // For was_blocked_by_mover().

// Whether the texel at `offset` from the receiver holds a blocker, and that texel's depth. A blocker
// is nearer the light than the receiver, and also above the receiver's plane at the texel's centre.
// `tap` is that offset, and a factor on the texel's depth for the first of the two tests.
bool is_blocked(Receiver receiver, vec3 tap, out float depth) {
  vec2 offset = tap.xy + g_clearance;
  float plane_bias = slope_biases(receiver).y;
#ifdef MAP_VIRTUAL
  PagedCell paged = paged_cell(receiver.texel + offset, level_for(receiver.cell_size.x, offset));
  vec2 cell = paged.centre;
  float stored = paged.stored;
  float coarser = paged.size / receiver.cell_size.x;
  receiver.bias *= coarser;
  plane_bias *= coarser;
#else
  vec2 cell = floor(cell_of(receiver.texel + offset)) + 0.5;
  float stored = textureLod(u_stored_map, on_layer(cell * u_texel_to_uv), 0.0).x;
#endif
  vec2 fraction = map_fraction(stored, cell);
  depth = stored_to_linear(fraction);
  // The test is multiplied through by the denominator, so a caller that wants no depth pays for no division.
  float biased = fraction.x + receiver.bias * fraction.y;
  float gap = receiver.depth * fraction.y - biased;
  bool blocked = receiver.depth * fraction.y > tap.z * biased && fraction.x < fraction.y;
#ifdef RECEIVER_PLANE
  float drop = dot(receiver.slope, receiver.texel - texel_of(cell)) + plane_bias;
#ifdef MAP_PERSPECTIVE
  // Across a perspective map it is 1 / depth that changes linearly.
  drop *= biased * (1.0 / receiver.depth);
#else
  drop *= fraction.y;
#endif
  // A plane that leans over the receiver has its upper side toward the greater depths.
  vec2 side = receiver.facing ? vec2(1.0, 0.0) : vec2(-1.0, -2.0 * receiver.bias);
  blocked = blocked && side.x * gap + side.y * fraction.y > drop;
#endif
#ifdef MOVER_REACH
  g_blocker_tags |= blocked ? floatBitsToUint(stored) : 0u;
#endif
  return blocked;
}

bool is_blocked(Receiver receiver, vec2 offset, out float depth) {
  return is_blocked(receiver, vec3(offset, 1.0), depth);
}

// The depth below which a caster blocks, anywhere within `cells` of `offset` from the receiver.
float blocking_depth(Receiver receiver, vec2 offset, float cells) {
  float drop = 0.0;
#ifdef RECEIVER_PLANE
  drop = max(cells * dot(abs(receiver.slope), receiver.cell_size) + slope_biases(receiver).y -
                 dot(receiver.slope, offset),
             0.0);
#ifdef MAP_PERSPECTIVE
  drop *= receiver.depth / (receiver.depth + drop);
#endif
#endif
  return receiver.depth - drop - receiver.bias;
}

// The share of the four cells around a place that hold nothing nearer than `limit`.
float bilinear_map_test(vec2 place, float limit) {
#ifdef STORED_SCALED
  // The four have scales of their own, so no one reference serves the hardware.
  vec2 corner = floor(place + 0.5);
  vec4 stored = textureGather(u_stored_map, on_layer(corner * u_texel_to_uv)).wzxy;
  vec4 lit;
  for (int i = 0; i < 4; ++i) {
    vec2 fraction = map_fraction(stored[i], corner + vec2(i & 1, i >> 1) - 0.5);
    lit[i] = step(limit * fraction.y, fraction.x);
  }
  vec2 weight = place + 0.5 - corner;
  vec2 columns = lit.xy + weight.y * (lit.zw - lit.xy);
  return columns.x + weight.x * (columns.y - columns.x);
#else
#ifdef STORED_INVERSE
  limit = kMapNearClip / max(limit, kMapNearClip);
#endif
#ifdef MAP_LAYERS
  // An array has no textureLod(), and textureGrad() is slow. With one level, no derivative has a say.
  return texture(u_comparing_stored_map, vec4(on_layer(place * u_texel_to_uv), limit));
#else
  return textureLod(u_comparing_stored_map, vec3(place * u_texel_to_uv, limit), 0.0);
#endif
#endif
}

// The shadow test (Williams 1978): 1 lit, 0 blocked.
float shadow_test(Receiver receiver, vec3 tap) {
  vec2 offset = tap.xy + g_clearance;
#if defined(MAP_BILINEAR) && defined(MAP_VIRTUAL)
  // The four cells may be on different pages, so the hardware cannot blend them.
  float size = power_of_two(-level_for(receiver.cell_size.x, offset));
  vec2 weight = fract((receiver.texel + offset) / size - 0.5);
  vec4 lit;
  for (int i = 0; i < 4; ++i) {
    float depth;
    lit[i] = is_blocked(receiver, tap + vec3(vec2(i & 1, i >> 1) - weight, 0.0) * size, depth) ? 0.0 : 1.0;
  }
  vec2 columns = lit.xy + weight.y * (lit.zw - lit.xy);
  return columns.x + weight.x * (columns.y - columns.x);
#elif defined(MAP_BILINEAR)
  float limit = min(blocking_depth(receiver, offset, 1.0), receiver.depth / tap.z);
  return bilinear_map_test(cell_of(receiver.texel + offset), min(limit, 1.0));
#else
  float depth;
  return is_blocked(receiver, tap, depth) ? 0.0 : 1.0;
#endif
}

float shadow_test(Receiver receiver, vec2 offset) {
  return shadow_test(receiver, vec3(offset, 1.0));
}

// The visibility of the map's point of the light, for any pixel.
float hard_shadow(Receiver receiver) {
  return receiver.exists && receiver.facing ? shadow_test(receiver, vec2(0.0))
                                            : unmapped_visibility(receiver);
}

// Similar triangles: how far across the map a blocker throws its penumbra on the receiver, per unit of
// the light's extent. This is equation 1 of Schwärzler et al. 2013, over the receiver's depth.
float penumbra_spread(float blocker_depth, float receiver_depth) {
#ifdef MAP_PERSPECTIVE
  return max(receiver_depth - blocker_depth, 0.0) / max(blocker_depth * receiver_depth, 1e-20);
#else
  return max(receiver_depth - blocker_depth, 0.0);
#endif
}

// The spread of the nearest caster there can be: equation 2, with the near plane fitted to the casters.
float search_spread(Receiver receiver) {
#ifdef MAP_PERSPECTIVE
  return penumbra_spread(max(u_nearest_caster, kNearestBlockerShare * receiver.depth), receiver.depth);
#else
  return penumbra_spread(u_nearest_caster, receiver.depth);
#endif
}

// How far from the receiver, in texels, anything that hides part of the light can lie.
vec2 search_radius(Receiver receiver) {
  return u_search_texels * search_spread(receiver);
}

uniform vec2 u_light_axis;  // The light's x, as a direction in texels; (1, 0) unless the window is turned.

vec2 turned_by(vec2 axis, vec2 point) {
  return axis * point.x + vec2(-axis.y, axis.x) * point.y;
}

Horizon horizon_of(Receiver receiver) {
#ifdef MAP_PERSPECTIVE
  vec2 slope = receiver.slope / (receiver.depth * receiver.depth);
#else
  vec2 slope = receiver.slope;
#endif
#if defined(MAP_LAYERS) && defined(MAP_CUBE)
  vec3 rises = slope * g_light_across - receiver.height / receiver.depth * transpose(g_light_frame)[2];
  return Horizon(receiver.height - rises.z, rises.xy);
#else
  slope = turned_by(u_light_axis * vec2(1.0, -1.0), slope);
  return Horizon(receiver.height - dot(slope, u_eye_texels), slope * u_light_texels);
#endif
}

// From the light's unit disk or square to texels, per unit of penumbra_spread().
vec2 across_light(vec2 point) {
#if defined(MAP_LAYERS) && defined(MAP_CUBE)
  return mat2(g_light_across) * point;
#else
  return turned_by(u_light_axis, point * u_light_texels);
#endif
}

// Whether any part of the light is above the receiver's horizon, as it can be though its centre is not.
bool is_light_above(Receiver receiver) {
  return receiver.exists && is_any_above(horizon_of(receiver));
}

// For a technique that tests the light's centre alone: it returns the share of the light above the horizon,
// which multiplies the test. If the centre is below, the receiver becomes a point in the open beside its
// surface, on the way to the part that is above.
float turn_to_visible_light(inout Receiver receiver) {
  const float kClearCells = 2.0;
  Horizon horizon = horizon_of(receiver);
  if (!receiver.facing && is_light_above(receiver)) {
#ifdef LIGHT_IS_RECT
    vec2 highest = sign(horizon.tilt);
#else
    vec2 highest = normalize(horizon.tilt);
#endif
    vec2 middle = highest * (0.5 - 0.5 * horizon.height / horizon_reach(horizon));
    receiver.texel += across_light(middle) * search_spread(receiver) +
                      kClearCells * receiver.cell_size * normalize(receiver.slope);
    receiver.slope = vec2(0.0);
    receiver.facing = true;
  }
  return receiver.exists ? share_above(horizon) : 1.0;
}

#endif
