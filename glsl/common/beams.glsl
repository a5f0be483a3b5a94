// Beams: up to 31 by BEAM_ROWS rays from a surface to a grid of points on the light, in one walk through the
// trees. It takes what common/light_rays.glsl takes. Each triangle that the beam meets clears the bits of the
// rays that it blocks.
#ifndef BEAMS_GLSL
#define BEAMS_GLSL

#include "common/light_rays.glsl"
#include "core/beam_grid.glsl"
#include "core/beam_space.glsl"

struct BeamResult {
  float visibility;
  bool gave_up;    // Whether it met too much, so that a few single rays stood in for it.
  bool met_holes;  // Whether a mask was read, which is done for only a few of the rays.
  float work;      // In tests of a box.
};

BeamBits g_open;
vec4 g_open_bounds;
float g_beam_weight;  // The share of the light that an open ray stands for.
float g_beam_work;
bool g_beam_gave_up;
bool g_beam_met_holes;
float g_most_work;
float g_hole_noise;

const int kStandInRays = 24;
const float kWorkOfStart = 25.0;
const float kWorkOfLeaf = 8.0;
const float kWorkOfRayStep = 2.0;  // With its share of leaves.
const float kWorkOfHole = 4.0;

bool has_open_rays() {
  return g_open_bounds.x <= g_open_bounds.z;
}

bool goes_on() {
  return has_open_rays() && g_beam_work < g_most_work && g_ray_steps < u_ray_steps;
}

Cone open_cone(TreeBeam beam) {
  vec3 middle = beam.ways * vec3(0.5 * (g_open_bounds.xy + g_open_bounds.zw), 1.0);
  vec2 extent = 0.5 * (g_open_bounds.zw - g_open_bounds.xy);
  vec3 spread = abs(beam.ways[0]) * extent.x + abs(beam.ways[1]) * extent.y;
  return cone_of(anew(beam.origin), max(middle - spread, beam.least), min(middle + spread, beam.most), 0.0);
}

// As next_leaf() of common/rays.glsl.
uint next_leaf(Cone cone, float reach, inout int node, int end) {
  int steps_before = g_ray_steps;
  uint leaf = 0u;
  do {
    uvec4 texel = ray_data(node);
    count_ray_tests(1);
    bool enters = enters_box(cone, texel.xyz, reach);
    bool is_leaf = texel.w >= kLeafFlag;
    leaf |= enters && is_leaf ? uint(node + 1) | (texel.w & ~kAddressMask) : 0u;
    node = enters && !is_leaf ? node + 1 : address_of(texel.w);
  } while (++g_ray_steps < u_ray_steps && leaf == 0u && node < end);
  g_beam_work += float(g_ray_steps - steps_before);
  return leaf;
}

// As next_instance() of common/rays.glsl.
int next_instance(vec3 start, vec3 noise, inout InstanceWalk walk) {
  int record = 0;
  do {
    enter_next_group(walk);
    TreeBeam top = scaled_beam(anew(start), anew(noise), walk.to_space);
    record |= address_of(next_leaf(open_cone(top), top.reach, walk.node, walk.end));
  } while (record == 0 && has_next_group(walk));
  return record;
}

vec3 edge_between(vec3 a, vec3 b) {
  precise vec3 line = a.yzx * b.zxy - a.zxy * b.yzx;
  return line;
}

// A quad's corners, from the beam's start.
mat4x3 points_of(uint leaf, TreeBeam beam) {
  int record = address_of(leaf);
  return transpose(mat3x4(ray_floats(record) - beam.origin.x, ray_floats(record + 1) - beam.origin.y,
                          ray_floats(record + 2) - beam.origin.z));
}

// In the space where a ray is (c, r, 1).
mat4x3 in_grid(mat4x3 points, GridSpace grid) {
  for (int i = 0; i < 4; ++i) {
    precise vec3 corner =
        grid.axes[0] * points[i].x + grid.axes[1] * points[i].y + grid.axes[2] * points[i].z;
    points[i] = corner;
  }
  return points;
}

// The rays that a quad blocks, but for its holes.
BeamBits rays_through(mat4x3 points, GridSpace grid, float reach) {
  const float kOwnPlaneCells = 1.0 / 32.0;  // As for a ray.
  // Which way each triangle faces, or 0 if the beam starts in its plane.
  vec2 facing;
  for (int second = 0; second < 2; ++second) {
    vec3 normal = cross(points[1 + second] - points[0], points[2 + second] - points[0]);
    float distance = dot(normal, points[0]);
    bool is_off_plane = distance * distance > kOwnPlaneCells * kOwnPlaneCells * dot(normal, normal);
    facing[second] = is_off_plane ? ((distance < 0.0) != grid.is_mirrored ? -1.0 : 1.0) : 0.0;
  }
  mat4x3 corners = in_grid(points, grid);
  Side diagonal = side_of(edge_between(corners[2], corners[0]));
  BeamBits through;
  for (int row = 0; row < kBeamRows; ++row) through[row] = 0u;
  for (int second = 0; second < 2; ++second) {
    uint turn = facing[second] < 0.0 ? kWholeRow : 0u;
    uint exists = facing[second] != 0.0 ? kWholeRow : 0u;
    Side first = side_of(edge_between(corners[2 * second], corners[2 * second + 1]));
    Side next = side_of(edge_between(corners[2 * second + 1], corners[(2 * second + 2) % 4]));
    first.flip ^= turn;
    next.flip ^= turn;
    uint diagonal_turn = second == 0 ? turn : ~turn;
#ifndef RAYS_TO_SUN
    vec3 normal = cross(corners[1 + second] - corners[0], corners[2 + second] - corners[0]);
    Side before_light = side_of(facing[second] * (reach * normal - vec3(0.0, 0.0, dot(normal, corners[0]))));
#endif
    for (int row = 0; row < kBeamRows; ++row) {
      uint inside =
          exists & bits_on(first, row) & bits_on(next, row) & (bits_on(diagonal, row) ^ diagonal_turn);
#ifndef RAYS_TO_SUN
      inside &= bits_on(before_light, row);
#endif
      through[row] |= inside;
    }
  }
  return through;
}

// Each row is cut into four stretches. One ray of each that the quad covers decides for all of that stretch.
void block_but_holes(uint leaf, mat4x3 corners, BeamBits through, float visibility) {
  const uint kLowestBits = 0x01010101u;
  // Bit 8s + r stands for the stretch s of the row r.
  uint left = 0u;
  for (int row = 0; row < kBeamRows; ++row) {
    uint folded = through[row] | through[row] >> 4;
    folded |= folded >> 2;
    left |= ((folded | folded >> 1) & kLowestBits) << row;
  }
  if (leaf == 0u) left = 0u;
  uint solid = left;
  Mask mask = Mask(mat2x4(0.0), uvec4(0u));
  if ((leaf & kMaskedFlag) != 0u) mask = mask_of(leaf);
  // A corner's weight is in proportion to the line through the other two.
  vec3 diagonal = edge_between(corners[2], corners[0]);
  mat4x3 sides = mat4x3(edge_between(corners[0], corners[1]), edge_between(corners[1], corners[2]),
                        edge_between(corners[2], corners[3]), edge_between(corners[3], corners[0]));
  while (left != 0u) {
    uint lowest = left & -left;
    left ^= lowest;
    int place = lowest == 1u << 31 ? 31 : highest_bit(lowest);
    uint bits = 0u;
    for (int row = 0; row < kBeamRows; ++row) bits |= (place & 7) == row ? through[row] : 0u;
    bits &= 0xFFu << (place & 24);
    float along = fract(g_hole_noise + float(place) * kGoldenRatioPart);
    vec3 ray = vec3(mix(float(highest_bit(bits & -bits)), float(highest_bit(bits)), along), place & 7, 1.0);
    vec4 lines = ray * sides;
    float across = dot(ray, diagonal);
    bool is_first = across * lines.x >= 0.0 && across * lines.y >= 0.0 && lines.x * lines.y >= 0.0;
    vec4 weights = is_first ? vec4(lines.y, across, lines.x, 0.0) : vec4(lines.z, 0.0, lines.w, -across);
    weights = abs(weights) + 1e-30;
    solid ^= is_hole(leaf, mask, weights / dot(weights, vec4(1.0)), visibility) ? lowest : 0u;
    count_ray_tests(1);
    g_beam_work += kWorkOfHole;
    g_beam_met_holes = true;
  }
  for (int row = 0; row < kBeamRows; ++row)
    g_open[row] &= ~(through[row] & (solid >> row & kLowestBits) * 0xFFu);
}

// As for a ray, each loop skips what the one around it does until all neighbouring pixels need that.
void walk_tree(TreeBeam beam, int node, int end, float visibility) {
  GridSpace grid = grid_space_of(beam.ways);
  do {
    uint holed = 0u;
    BeamBits through = g_open;
    do {
      uint leaf = next_leaf(open_cone(beam), beam.reach, node, end);
      if (leaf != 0u) {
        g_beam_work += kWorkOfLeaf;
        count_ray_tests(2 * (1 + kBeamRows));  // Each triangle's edges are set up, then cut with each row.
        through = rays_through(points_of(leaf, beam), grid_again(grid, beam), beam.reach);
        bool is_solid = (leaf & kMaskedFlag) == 0u && ((leaf & kFadesFlag) == 0u || visibility >= 1.0);
        uint met = 0u;
        for (int row = 0; row < kBeamRows; ++row) {
          through[row] &= g_open[row];
          met |= through[row];
          g_open[row] ^= is_solid ? through[row] : 0u;
        }
        holed |= !is_solid && met != 0u ? leaf : 0u;
        g_open_bounds = bounds_of(g_open);
      }
    } while (holed == 0u && node < end && goes_on());
#if defined(RAYS_MASKS) || defined(RAYS_FADING)
    block_but_holes(holed, in_grid(points_of(holed, beam), grid_again(grid, beam)), through, visibility);
    g_open_bounds = bounds_of(g_open);
#endif
  } while (node < end && goes_on());
  g_beam_gave_up = g_beam_gave_up || (node < end && has_open_rays());
}

// Opens the rays that reach the light above the surface. `heights` are those of ways_to_light() over it.
void open_beam(vec3 heights, GridLay lay) {
  mat3 to_light = grid_to_light(lay);
  for (int row = 0; row < kBeamRows; ++row) {
#ifdef RAYS_TO_RECT
    g_open[row] = kWholeRow;
    for (int i = 0; i < 4; ++i)
      g_open[row] &= bits_on(side_of(vec3(vec2(i < 2, i >= 2) * float(i % 2 * 2 - 1), 1.0) * to_light), row);
#else
    vec2 cell = cell_of(lay);
    vec2 corner = corner_of(lay);
    float y = corner.y + float(row) * cell.y;
    vec2 cuts = (sqrt(max(1.0 - y * y, 0.0)) * vec2(-1.0, 1.0) - corner.x) / cell.x + 1.0;
    uvec2 beyond = uvec2(0xFFFFFFFFu) << ivec2(clamp(cuts, 0.0, kBeamColumns));
    g_open[row] = beyond.x & ~beyond.y;
#endif
  }
  g_beam_weight = 1.0 / count_of(g_open);
  Side above = side_of(heights * to_light);
  for (int row = 0; row < kBeamRows; ++row) g_open[row] &= bits_on(above, row);
  g_open_bounds = bounds_of(g_open);
}

// For a pixel's beam number `turn`: pass.read(kernel_params). Turns follow a lattice in four dimensions.
vec4 beam_noise(ivec2 pixel, float turn) {
  const vec4 kLatticeSteps = vec4(0.85667488, 0.73389186, 0.62870672, 0.53859726);
  return fract(vec4(pixel_noise(pixel), pixel_noise(pixel + ivec2(23, 41))) + turn * kLatticeSteps);
}

// The share of the light that a surface sees. A beam that takes over `most_work` tests of a box is given up
// for single rays, which are cheaper where a wide beam holds a dense mesh. So is one that runs out of steps,
// which those rays then report. `noise` is in [0, 1).
BeamResult trace_beam(Surface surface, vec4 noise, float most_work) {
  vec3 start = ray_origin(surface);
  open_beam(surface.view_normal * wide_ways_to_light(start), lay_of(noise.xyz));
  g_beam_work = kWorkOfStart;
  g_beam_gave_up = g_beam_met_holes = false;
  g_most_work = most_work;
  g_hole_noise = noise.w;
  TreeBeam local = scaled_beam(start, noise.xyz, u_to_merged);
#ifdef RAYS_INSTANCES
  InstanceWalk instances = start_instances();
  ivec2 tree = ivec2(0, u_merged_end);
  float level_visibility = 1.0;
  int record = has_open_rays() ? 1 : 0;
  while (record != 0) {
    walk_tree(local, tree.x, tree.y, level_visibility);
    record = 0;
    if (instances.node < u_instances.y && has_open_rays() && !g_beam_gave_up) {
      record = next_instance(start, noise.xyz, instances);
      g_beam_gave_up = record == 0 && instances.node < u_instances.y;
    }
    if (record != 0) {
      mat3x4 rows = mat3x4(ray_floats(record), ray_floats(record + 1), ray_floats(record + 2));
      uvec4 instance = ray_data(record + 3);
      local = placed_beam(anew(start), anew(noise.xyz), rows);
      level_visibility = uintBitsToFloat(instance.z);
      tree = ivec2(instance.xy);
      g_beam_work += kWorkOfLeaf;
    }
  }
#else
  if (has_open_rays()) walk_tree(local, 0, u_merged_end, 1.0);
#endif
  // A product with a reciprocal need not be exactly 1.
  float visibility = min(count_of(g_open) * g_beam_weight * 1.000001, 1.0);
  int rays = g_beam_gave_up ? kStandInRays : 0;
  int seen = 0;
  int steps_before = g_ray_steps;
  surface.view_position = anew(start);  // A second lift is too small to show, and saves three registers.
  for (int i = 0; i < rays; ++i) {
    vec2 unit =
        vec2((float(i) + noise.x) / float(kStandInRays), fract(noise.y + float(i) * kGoldenRatioPart));
    seen += sees_light(surface, unit) ? 1 : 0;
  }
  if (g_beam_gave_up) visibility = seen < rays ? float(seen) / float(kStandInRays) : 1.0;
  return BeamResult(visibility, g_beam_gave_up, g_beam_met_holes,
                    g_beam_work + kWorkOfRayStep * float(g_ray_steps - steps_before));
}

#endif
