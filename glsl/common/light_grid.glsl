// Reading one layer of a LightGrid: a surface point in the space of app/maps/grid_volume.h, what the bounds
// say of it, and the maps' heights. It takes the place of common/shadow_map.glsl.
#ifndef LIGHT_GRID_GLSL
#define LIGHT_GRID_GLSL

#include "common/gbuffer.glsl"
#include "common/horizon.glsl"

struct Maps {
  vec2 cone;
  float pivot;
  float texel_height;
  float grid;
  float drawn;
};

uniform mat4 u_view_to_volume;
uniform mat4 u_plane_to_volume;
uniform vec4 u_window;  // From uv to slopes off the light's axis: a scale and a shift.
uniform vec2 u_cone;
uniform float u_uv_per_unit;  // In perspective, at height 1.
uniform float u_texel;        // Its edge in uv.

uniform Maps u_still;
uniform sampler2DArray u_still_heights;  // From the light's centre, then from each cell of the grid, by rows.
uniform sampler2D u_still_bounds;
uniform float u_uv_to_bounds;

uniform Maps u_moving;
uniform sampler2DArray u_moving_heights;
uniform sampler2D u_moving_bounds;
uniform vec3 u_moving_scale;
uniform vec3 u_moving_shift;

struct Receiver {
  bool exists;  // There is a surface, and it is not behind the light.
  bool facing;  // Some of the light is above its horizon.
  float side;   // 1 if the light's centre is, or else -1.
  vec3 place;   // u, v and height.
  vec2 slope;   // Its plane falls by this height, times `side`, per unit of uv.
  float pixel;  // The width of one there, in uv.
};

// From the unit disk or square to the light's points. On a cube's face, a sphere's outline is an ellipse that
// is drawn out away from the axis, and the grid covers the largest of those. A flat light is askew to the
// side faces, and has these half axes there. locate() sets it.
uniform vec3 u_light_x;
uniform vec3 u_light_y;
#if defined(LIGHT_IS_SPHERE) || defined(LIGHT_IS_ASKEW)
mat2 g_light_shape;
#define on_light(point) (g_light_shape * (point))
#define tilt_on_light(tilt) ((tilt)*g_light_shape)
#else
#define on_light(point) (point)
#define tilt_on_light(tilt) (tilt)
#endif

Receiver locate(Surface surface) {
  const float kSnapError = 1.0 / 128.0;  // Pixels; see common/shadow_map.glsl.
  const float kFloatError = 2e-6;
  float lift = kSnapError * pixel_footprint(surface) + kFloatError * surface.view_position.z;
  vec4 position = vec4(surface.view_position + lift * surface.view_normal, 1.0);
  vec4 place = u_view_to_volume * position;
#ifdef MAP_PERSPECTIVE
  vec4 plane = vec4(surface.view_normal, -dot(surface.view_normal, position.xyz));
  vec3 normal = (u_plane_to_volume * plane).xyz;
  bool exists = surface.exists && place.w > 0.0;
  place.xyz *= 1.0 / max(place.w, 1e-6);
#else
  vec3 normal = mat3(u_plane_to_volume) * surface.view_normal;
  bool exists = surface.exists;
#endif
  float pixel = pixel_footprint(surface) * u_uv_per_unit;
#ifdef MAP_PERSPECTIVE
  pixel *= place.z;
#endif
  vec2 off_axis = clamp(place.xy * u_window.xy + u_window.zw, -1.0, 1.0);
#if defined(LIGHT_IS_ASKEW)
  g_light_shape = mat2(u_light_x.xy - off_axis * u_light_x.z, u_light_y.xy - off_axis * u_light_y.z);
#elif defined(LIGHT_IS_SPHERE)
  g_light_shape =
      (mat2(1.0) + outerProduct(off_axis, off_axis) / (1.0 + sqrt(1.0 + dot(off_axis, off_axis)))) *
      sqrt(0.5);
#endif
  const float kLeastLean = 1e-6;
  float side = normal.z > 0.0 ? 1.0 : -1.0;
  vec2 slope = normal.xy / max(abs(normal.z), kLeastLean * (abs(normal.x) + abs(normal.y)) + 1e-30);
  bool facing = exists && is_any_above(Horizon(side, tilt_on_light(slope * u_cone)));
  return Receiver(exists, facing, side, place.xyz, facing ? slope : vec2(0.0), pixel);
}

Receiver among_movers(Receiver receiver) {
  receiver.place = receiver.place * u_moving_scale + u_moving_shift;
  receiver.slope *= u_moving_scale.z / u_moving_scale.xy;
  receiver.pixel *= u_moving_scale.x;
  return receiver;
}

// With nothing in the way but the surface itself.
float unblocked_visibility(Receiver receiver) {
  return receiver.facing   ? share_above(Horizon(receiver.side, tilt_on_light(receiver.slope * u_cone)))
         : receiver.exists ? 0.0
                           : 1.0;
}

struct Verdict {
  bool is_dark;
  bool is_open;  // Neither lit nor dark: it must be sampled.
  float rise;    // From the receiver to the highest caster that may hide any light.
};

// `casters` is x and y of core/grid_bounds.frag. Beyond the window, its edge answers.
Verdict judge(Receiver receiver, vec2 cone, vec2 casters, bool is_dark) {
  float rise = casters.y - receiver.place.z;
  vec2 outside = abs(receiver.place.xy - 0.5) - cone * rise;
  bool is_reached = receiver.place.z < casters.x && max(outside.x, outside.y) < 0.5;
  return Verdict(is_dark, receiver.facing && is_reached && !is_dark, rise);
}

Verdict judge_still(Receiver receiver) {
#if defined(STILL) && defined(NO_BOUNDS)
  return judge(receiver, u_cone, vec2(1.0), false);
#elif defined(STILL)
  vec4 bounds = textureLod(u_still_bounds, receiver.place.xy * u_uv_to_bounds, 0.0);
  // A surface is no roof over itself.
  float clearance = 4.0 * u_still.texel_height;
#ifdef MAP_PERSPECTIVE
  clearance *= receiver.place.z;
#endif
  bool is_dark = receiver.place.z > bounds.z && receiver.place.z + clearance < bounds.w;
#ifdef AVERAGING
  is_dark = false;  // Light can slant in between casters that the centre's map shows as one roof.
#endif
  return judge(receiver, u_cone, bounds.xy, is_dark);
#else
  return Verdict(false, false, 0.0);
#endif
}

Verdict judge_moving(Receiver receiver) {
#if defined(MOVING) && defined(NO_BOUNDS)
  return judge(among_movers(receiver), u_moving.cone, vec2(1.0), false);
#elif defined(MOVING)
  receiver = among_movers(receiver);
  return judge(receiver, u_moving.cone, textureLod(u_moving_bounds, receiver.place.xy, 0.0).xy, false);
#else
  return Verdict(false, false, 0.0);
#endif
}

#endif
