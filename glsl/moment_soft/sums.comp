#version 450 core
// Running sums along each row of a table, or along each column of those: a parallel scan. Each thread adds up
// a chunk of cells, and then adds the totals of the chunks before it. A long line takes several rounds.
#include "common/moments.glsl"
#include "common/stored_depth.glsl"
#include "moment_soft/sums.glsl"

#ifdef ONE_THREAD_A_LINE  // A CPU has too few cores to gain, and a barrier costs it much.
const int kThreads = 1;
const int kLines = 32;
const int kChunk = 1;
#else
const int kThreads = 32;  // Of a line, as in summed_tables.cpp.
const int kLines = 2;     // Of a work group.
const int kChunk = 8;
#endif

layout(local_size_x = kThreads, local_size_y = kLines) in;

shared uvec4 s_totals[kLines][kThreads];

#ifndef CELL
#define CELL 1
#endif

#ifdef TWO_MOMENTS
layout(rg32ui) uniform uimage2D o_sums;
#else
layout(rgba32ui) uniform uimage2D o_sums;
#endif
uniform sampler2D u_depths;
uniform vec4 u_range;
uniform ivec2 u_table;  // Its first column, and its cells along an edge.
uniform ivec2 u_finer;  // The same, of the table before.

uvec4 map_cell(ivec2 cell) {
  vec2 to_uv = 1.0 / vec2(textureSize(u_depths, 0));
  vec4 sum = vec4(0.0);
  for (int i = 0; i < CELL * CELL; ++i) {
    vec2 texel = vec2(cell * CELL + ivec2(i % CELL, i / CELL)) + 0.5;
    float depth = stored_to_linear(textureLod(u_depths, texel * to_uv, 0.0).x, texel);
    sum += four_powers(depth < 1.0 ? 2.0 * within_range(depth, u_range) - 1.0 : 1.0);
  }
  return to_fixed(sum / float(CELL * CELL));
}

// Where it juts out of the finer table, it is empty.
uvec4 finer_cells(ivec2 cell) {
  const uint kCount = uint(kCoarsening * kCoarsening);
  ivec2 low = cell * kCoarsening;
  ivec2 high = min(low + kCoarsening, u_finer.y);
  uint missing = kCount - uint((high.x - low.x) * (high.y - low.y));
  low.x += u_finer.x;
  high.x += u_finer.x;
  uvec4 sum = imageLoad(o_sums, high) - imageLoad(o_sums, ivec2(low.x, high.y)) -
              imageLoad(o_sums, ivec2(high.x, low.y)) + imageLoad(o_sums, low);
  return (sum + missing * to_fixed(vec4(1.0)) + kCount / 2u) / kCount;
}

// The first row and column are zeros.
uvec4 cell_at(int line, int along) {
  if (line == 0) return uvec4(0u);
#if defined(COLUMNS)
  return imageLoad(o_sums, ivec2(u_table.x + line, along));
#elif defined(ROWS_FROM_MAP)
  return map_cell(ivec2(along, line) - 1);
#else
  return finer_cells(ivec2(along, line) - 1);
#endif
}

ivec2 place_of(int line, int along) {
#ifdef COLUMNS
  return ivec2(u_table.x + line, along);
#else
  return ivec2(u_table.x + along, line);
#endif
}

// Over the line's threads before this one, and over all (Hillis and Steele, "Data Parallel Algorithms",
// 1986).
uvec4 sum_before(uvec4 own, out uvec4 total) {
  uvec4 through = own;
  total = own;
#ifndef ONE_THREAD_A_LINE
  ivec2 thread = ivec2(gl_LocalInvocationID.xy);
  for (int stride = 1; stride <= kThreads; stride *= 2) {
    s_totals[thread.y][thread.x] = through;
    barrier();
    if (thread.x >= stride) through += s_totals[thread.y][thread.x - stride];
    total = s_totals[thread.y][kThreads - 1];  // It is whole in the last iteration.
    barrier();
  }
#endif
  return through - own;
}

void main() {
  int line = int(gl_GlobalInvocationID.y);
  int thread = int(gl_LocalInvocationID.x);
  int cells = line <= u_table.y ? u_table.y : 0;
  if (thread == 0 && line <= u_table.y) imageStore(o_sums, place_of(line, 0), uvec4(0u));
  uvec4 carried = uvec4(0u);
  for (int start = 1; start <= u_table.y; start += kThreads * kChunk) {
    int first = start + thread * kChunk;
    uvec4 sums[kChunk];
    uvec4 sum = uvec4(0u);
    for (int i = 0; i < kChunk; ++i) {
      if (first + i <= cells) sum += cell_at(line, first + i);
      sums[i] = sum;
    }
    uvec4 total;
    uvec4 before = carried + sum_before(sum, total);
    for (int i = 0; i < kChunk; ++i) {
      if (first + i <= cells) imageStore(o_sums, place_of(line, first + i), before + sums[i]);
    }
    carried += total;
  }
}
