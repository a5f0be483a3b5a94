// Sample points that cover a shape evenly, for any count, varied from pixel to pixel. They are made one
// after another. pass.read(kernel_params) picks the kind.
#ifndef KERNEL_GLSL
#define KERNEL_GLSL

#include "common/noise.glsl"

uniform sampler2D u_poisson_points;  // xy in the unit disk, zw in the square around it.

struct Kernel {
  float step;   // 1 / count.
  float index;  // Of the next point.
  vec2 phase;   // For a disk, the cosine and sine of its turn; for a square, its shift.
  float rows;   // Of a grid.
  uint seed;
};

const float kGoldenRatioPart = 0.61803399;
const vec2 kGoldenTurn = vec2(-0.73736888, 0.67549029);  // The cosine and sine of the golden angle.

vec2 turned(vec2 point, vec2 turn) {
  return turn.x * point + turn.y * vec2(-point.y, point.x);
}

// [-1, 1]². It cannot be turned, so the noise shifts its points.
Kernel square_kernel(int count, vec2 noise) {
  return Kernel(1.0 / float(count), 0.0, noise, round(sqrt(float(count))), uint(noise.x * 65536.0) << 10);
}

// The unit disk, turned by the noise.
Kernel disk_kernel(int count, vec2 noise) {
  float angle = radians(360.0) * noise.x;
  Kernel kernel = square_kernel(count, noise);
  kernel.phase = vec2(cos(angle), sin(angle));
  return kernel;
}

// The rows of [-1, 1]², laid end to end, are cut into equal cells. A square count makes a regular grid.
vec2 next_in_grid(inout Kernel kernel, vec2 within_cell) {
#ifdef KERNEL_JITTERED
  within_cell = white_noise(++kernel.seed);
#endif
  float along = min((kernel.index++ + within_cell.x) * kernel.step, 0.999999) * kernel.rows;
  return 2.0 * vec2(fract(along), (floor(along) + within_cell.y) / kernel.rows) - 1.0;
}

// Shirley and Chiu 1997, as square_to_disk() in C++, with short series for the sine and cosine.
vec2 square_to_disk(vec2 point) {
  bool wide = abs(point.x) > abs(point.y);
  vec2 p = wide ? point : point.yx;
  float a = p.x != 0.0 ? radians(45.0) * p.y / p.x : 0.0;
  float s = a * a;
  vec2 on_disk = p.x * vec2(1.0 + s * (s / 24.0 - 0.5), a + a * s * (s / 120.0 - 1.0 / 6.0));
  return wide ? on_disk : on_disk.yx;
}

vec2 next_in_disk(inout Kernel kernel) {
#if defined(KERNEL_GRID)
  return turned(square_to_disk(next_in_grid(kernel, vec2(0.5))), kernel.phase);
#elif defined(KERNEL_POISSON)
  return turned(texelFetch(u_poisson_points, ivec2(kernel.index++, 0), 0).xy, kernel.phase);
#else
  // Vogel's spiral, by a recurrence that needs no trigonometry.
  vec2 point = sqrt((kernel.index++ + 0.5) * kernel.step) * kernel.phase;
  kernel.phase = turned(kernel.phase, kGoldenTurn);
  return point;
#endif
}

vec2 next_in_square(inout Kernel kernel) {
#if defined(KERNEL_GRID)
  return next_in_grid(kernel, kernel.phase);
#elif defined(KERNEL_POISSON)
  return 2.0 * fract(0.5 * texelFetch(u_poisson_points, ivec2(kernel.index++, 0), 0).zw + kernel.phase) - 1.0;
#else
  // The spiral's counterpart: one point per column, with rows a golden ratio apart.
  vec2 point = 2.0 * vec2((kernel.index++ + kernel.phase.y) * kernel.step, kernel.phase.x) - 1.0;
  kernel.phase.x = fract(kernel.phase.x + kGoldenRatioPart);
  return point;
#endif
}

// For a filter with no shape of its own. A grid stays a square, of the unit disk's area.
vec2 next_in_filter(inout Kernel kernel) {
#ifdef KERNEL_GRID
  return turned(sqrt(radians(45.0)) * next_in_grid(kernel, vec2(0.5)), kernel.phase);
#else
  return next_in_disk(kernel);
#endif
}

// The shape of the light that the pass's shadow map belongs to.
#ifdef LIGHT_IS_RECT
#define light_kernel square_kernel
#define next_on_light next_in_square
#else
#define light_kernel disk_kernel
#define next_on_light next_in_disk
#endif

#endif
