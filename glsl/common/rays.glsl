// Tracing rays, from a fragment or a compute shader: pass.read(frame.rays()). All is in view space.
#ifndef RAYS_GLSL
#define RAYS_GLSL

#include "core/ray_holes.glsl"

// Adds to the column ray_tests. The core defines it in a frame whose lookups are counted.
#ifndef count_ray_tests
#define count_ray_tests(count)
#endif

uniform mat3 u_view_to_anchor;
uniform vec3 u_eye_from_anchor;
uniform vec4 u_to_merged;  // A shift, and the scale that comes before it.
uniform int u_merged_end;
uniform vec4 u_to_instances;
uniform ivec2 u_instances;
uniform int u_ray_steps;

layout(std430) buffer UnfinishedRays {
  uint unfinished_rays;
};

// The points origin + t * direction, for t from 0 to `reach`. The direction need not be a unit, but is not 0.
struct Ray {
  vec3 origin;
  vec3 direction;
  float reach;
};

const float kEndlessReach = 1e15;

struct Hit {
  bool exists;
  float t;
  vec3 normal;    // Of the triangle, on the ray's side.
  bool can_move;  // Whether its part ever moves or fades.
};

// Of one instance of a tree.
struct Placement {
  mat3 to_tree;
  float visibility;  // Of its level of detail.
  bool can_move;
};

int g_ray_steps = 0;  // Of all of this invocation's rays.

// Goes on from `node` to the next leaf whose box the ray enters, and returns its record's address with its
// flags; 0 if there is none. There must be a node left.
uint next_leaf(TreeRay ray, float reach, inout int node, int end) {
  uint leaf = 0u;
  do {
    uvec4 texel = ray_data(node);
    count_ray_tests(1);
    bool enters = enters_box(ray, texel.xyz, reach);
    bool is_leaf = texel.w >= kLeafFlag;
    // Not a plain assignment, which llvmpipe 22 would overwrite for pixels that have left the loop.
    leaf |= enters && is_leaf ? uint(node + 1) | (texel.w & ~kAddressMask) : 0u;
    node = enters && !is_leaf ? node + 1 : address_of(texel.w);
  } while (++g_ray_steps < u_ray_steps && leaf == 0u && node < end);
  return leaf;
}

// Returns whether it got to the tree's end, or to a hit that will do. Each loop skips what the one around it
// does until all neighbouring pixels need that, which is how both GPUs and llvmpipe run it best.
bool walk_tree(TreeRay ray, int node, int end, Placement placement, bool wants_nearest, inout Hit hit) {
  // Corners round by less. A plane that is nearer the origin than this is the one that the ray starts on.
  const float kOwnPlaneCells = 1.0 / 32.0;
  mat3 basis = basis_around(ray.direction);
  do {
    float reach = hit.t * ray.speed;
    float t = reach;
    uint leaf;
    Corners corners = Corners(vec4(0.0), vec4(0.0), vec4(0.0));
    vec4 weights;
    bool is_second;
    do {
      leaf = next_leaf(ray, reach, node, end);
      if (leaf != 0u) {
        corners = corners_at(address_of(leaf), ray.origin, basis);
        count_ray_tests(2);
        t = meet_quad(corners, vec2(0.0), reach, weights, is_second);
      }
    } while (t == reach && node < end && g_ray_steps < u_ray_steps);

    count_ray_tests(2);
    mat2x3 normals = mat2x3(quad_normal(corners, false), quad_normal(corners, true));
    t = meet_quad(corners, kOwnPlaneCells / max(abs(vec2(normals[0].z, normals[1].z)), 1e-20), reach, weights,
                  is_second);
    vec3 normal = is_second ? normals[1] : normals[0];
    if (leaf != 0u && t < reach && !is_hole(leaf, weights, placement.visibility)) {
      hit = Hit(true, t / ray.speed,
                (basis * (normal.z > 0.0 ? -normal : normal)) * placement.to_tree / ray.speed,
                placement.can_move);
      if (!wants_nearest) node = end;
    }
  } while (node < end && g_ray_steps < u_ray_steps);
  return node >= end;
}

// The trees of instances that a walk has yet to see. Under RAYS_GROUPS there are several, each in its own
// space.
struct InstanceWalk {
  int node;
  int end;        // Of the one that it is in.
  vec4 to_space;  // As u_to_merged.
};

InstanceWalk start_instances() {
#ifdef RAYS_GROUPS
  return InstanceWalk(u_instances.x, u_instances.x, vec4(0.0));
#else
  return InstanceWalk(u_instances.x, u_instances.y, u_to_instances);
#endif
}

// There must be a node left.
void enter_next_group(inout InstanceWalk walk) {
#ifdef RAYS_GROUPS
  if (walk.node >= walk.end)
    walk = InstanceWalk(walk.node + 2, int(ray_data(walk.node + 1).x), ray_floats(walk.node));
#endif
}

bool has_next_group(InstanceWalk walk) {
#ifdef RAYS_GROUPS
  return walk.node < u_instances.y && g_ray_steps < u_ray_steps;
#else
  return false;
#endif
}

// The record of the next instance whose box the ray enters; 0 if there is none.
int next_instance(vec3 origin, vec3 direction, float reach, inout InstanceWalk walk) {
  int record = 0;
  do {
    enter_next_group(walk);
    TreeRay top = tree_ray(origin * walk.to_space.w + walk.to_space.xyz, direction * walk.to_space.w);
    record |= address_of(next_leaf(top, reach * top.speed, walk.node, walk.end));
  } while (record == 0 && has_next_group(walk));
  return record;
}

// A ray that runs out of steps, ours or the driver's, counts as blocked, and the core reports it.
Hit trace_ray(Ray ray, bool wants_nearest) {
  vec3 origin = u_view_to_anchor * ray.origin + u_eye_from_anchor;
  vec3 direction = u_view_to_anchor * ray.direction;
  Hit hit = Hit(false, ray.reach, vec3(0.0, 0.0, 1.0), false);
  Placement placement = Placement(mat3(u_to_merged.w), 1.0, false);
  TreeRay local = tree_ray(origin * u_to_merged.w + u_to_merged.xyz, direction * u_to_merged.w);
#ifdef RAYS_INSTANCES
  InstanceWalk instances = start_instances();
  ivec2 tree = ivec2(0, u_merged_end);
  bool is_finished;
  int record;
  do {
    is_finished = walk_tree(local, tree.x, tree.y, placement, wants_nearest, hit);
    record = 0;
    if (is_finished && instances.node < u_instances.y && (wants_nearest || !hit.exists)) {
      record = next_instance(origin, direction, hit.t, instances);
      is_finished = record == 0 && instances.node >= u_instances.y;
    }
    if (record != 0) {
      mat3x4 rows = mat3x4(ray_floats(record), ray_floats(record + 1), ray_floats(record + 2));
      uvec4 instance = ray_data(record + 3);
      placement = Placement(transpose(mat3(rows)), uintBitsToFloat(instance.z), instance.w != 0u);
      local = tree_ray(vec4(origin, 1.0) * rows, placement.to_tree * direction);
      tree = ivec2(instance.xy);
    }
  } while (record != 0 && g_ray_steps < u_ray_steps);
#else
  bool is_finished = walk_tree(local, 0, u_merged_end, placement, wants_nearest, hit);
#endif
  if (!is_finished) atomicAdd(unfinished_rays, 1u);
  return Hit(hit.exists || !is_finished, hit.t, normalize(hit.normal) * u_view_to_anchor, hit.can_move);
}

// The first that it finds, which is faster. Parts that never move are mostly tried first.
Hit any_hit(Ray ray) {
  return trace_ray(ray, false);
}

Hit nearest_hit(Ray ray) {
  return trace_ray(ray, true);
}

#endif
