// A beam's rays in the space of a tree. All of it follows from the beam's start and its noise, so a walk
// through many instances keeps only those six numbers.
#ifndef BEAM_SPACE_GLSL
#define BEAM_SPACE_GLSL

#include "common/light_rays.glsl"
#include "core/beam_grid.glsl"

// How the grid lies on the light.
struct GridLay {
  vec2 shift;  // In cells.
  vec2 turn;   // A cosine and a sine.
  float half_edge;
};

struct TreeBeam {
  vec3 origin;
  mat3 ways;
  float reach;
  vec3 least;  // Of the directions to the whole light.
  vec3 most;
};

// From a tree's space to the one where a ray is (c, r, 1).
struct GridSpace {
  mat3 axes;
  bool is_mirrored;
};

const vec2 kHalfGrid = 0.5 * vec2(kBeamColumns, kBeamRows);

// The same value, in a way that a compiler cannot see through: the count of steps is never negative. It would
// else lift what follows from the value out of the walk, and hold it in registers, of which a GPU has too
// few.
vec3 anew(vec3 value) {
#ifdef SUITS_SOFTWARE
  return value;
#else
  return intBitsToFloat(floatBitsToInt(value) | g_ray_steps >> 31);
#endif
}

mat3 anew(mat3 value) {
  return mat3(anew(value[0]), anew(value[1]), anew(value[2]));
}

GridLay lay_of(vec3 noise) {
#ifdef RAYS_TO_RECT
  // Edges often lie along a rectangle's sides, and rows must not.
  float angle = radians(mix(18.0, 34.0, fract(2.0 * noise.z))) * (noise.z < 0.5 ? -1.0 : 1.0);
  float half_edge = cos(angle) + abs(sin(angle));
#else
  float angle = radians(180.0) * noise.z;
  float half_edge = 1.0;
#endif
  return GridLay(noise.xy, vec2(cos(angle), sin(angle)), half_edge);
}

vec2 cell_of(GridLay lay) {
  return lay.half_edge / kHalfGrid;
}

// Where the ray (0, 0) meets the light, before the turn.
vec2 corner_of(GridLay lay) {
  return lay.shift * cell_of(lay) - lay.half_edge;
}

// The matrix from (c, r, 1) to the light's unit disk or square.
mat3 grid_to_light(GridLay lay) {
  vec2 cell = cell_of(lay);
  return mat3(turned(vec2(cell.x, 0.0), lay.turn), 0.0, turned(vec2(0.0, cell.y), lay.turn), 0.0,
              turned(corner_of(lay), lay.turn), 1.0);
}

// As ways_to_light(); but a light with no extent gets a little, since a beam's space needs three axes.
mat3 wide_ways_to_light(vec3 origin) {
  const float kLeastAngle = 1e-5;
  mat3 ways = anew(ways_to_light(origin));
  float least = kLeastAngle * length(ways[2]);
  mat3 basis = basis_around(normalize(ways[2]));
  bvec2 lacks = bvec2(length(ways[0]) < least, length(ways[1]) < least);
  if (lacks.x) ways[0] = least * (lacks.y ? basis[0] : normalize(cross(ways[1], basis[2])));
  if (lacks.y) ways[1] = least * normalize(cross(basis[2], ways[0]));
  return ways;
}

// `start` is in view space, and `origin` is the same point in the tree's.
TreeBeam tree_beam(vec3 start, vec3 noise, vec3 origin, mat3 to_tree) {
  mat3 whole = to_tree * (u_view_to_anchor * wide_ways_to_light(start));
  float speed = length(whole[2]);
  whole /= speed;
#ifdef RAYS_TO_RECT
  vec3 spread = abs(whole[0]) + abs(whole[1]);
#else
  vec3 spread = sqrt(whole[0] * whole[0] + whole[1] * whole[1]);
#endif
  return TreeBeam(origin, whole * grid_to_light(lay_of(noise)), kLightReach * speed, whole[2] - spread,
                  whole[2] + spread);
}

GridSpace grid_space_of(mat3 ways) {
  return GridSpace(inverse(ways), determinant(ways) < 0.0);
}

// A GPU does better to work it out for each leaf than to hold it.
GridSpace grid_again(GridSpace kept, TreeBeam beam) {
#ifdef SUITS_SOFTWARE
  return kept;
#else
  return grid_space_of(anew(beam.ways));
#endif
}

// `to_space` is as u_to_merged.
TreeBeam scaled_beam(vec3 start, vec3 noise, vec4 to_space) {
  vec3 origin = u_view_to_anchor * start + u_eye_from_anchor;
  return tree_beam(start, noise, origin * to_space.w + to_space.xyz, mat3(to_space.w));
}

// `rows` are those of an instance's matrix.
TreeBeam placed_beam(vec3 start, vec3 noise, mat3x4 rows) {
  vec3 origin = u_view_to_anchor * start + u_eye_from_anchor;
  return tree_beam(start, noise, vec4(origin, 1.0) * rows, transpose(mat3(rows)));
}

#endif
