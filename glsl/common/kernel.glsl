// Sample points that cover a shape evenly, for any count, varied from pixel to pixel. They are made
// one after another by a recurrence, which needs neither a table nor trigonometry in the loop.
#ifndef KERNEL_GLSL
#define KERNEL_GLSL

struct Kernel {
  float step;      // 1 / count.
  float progress;  // In [0, 1).
  vec2 phase;
};

const float kGoldenRatioPart = 0.61803399;
const vec2 kGoldenTurn = vec2(-0.73736888, 0.67549029);  // The cosine and sine of the golden angle.

// The unit disk: Vogel's spiral, turned by the noise.
Kernel disk_kernel(int count, vec2 noise) {
  float angle = radians(360.0) * noise.x;
  return Kernel(1.0 / float(count), 0.5 / float(count), vec2(cos(angle), sin(angle)));
}

vec2 next_in_disk(inout Kernel kernel) {
  vec2 point = sqrt(kernel.progress) * kernel.phase;
  kernel.progress += kernel.step;
  kernel.phase = kGoldenTurn.x * kernel.phase + kGoldenTurn.y * vec2(-kernel.phase.y, kernel.phase.x);
  return point;
}

// [-1, 1]²: one point per column, with rows a golden ratio apart, shifted by the noise.
Kernel square_kernel(int count, vec2 noise) {
  return Kernel(1.0 / float(count), noise.y / float(count), vec2(noise.x, 0.0));
}

vec2 next_in_square(inout Kernel kernel) {
  vec2 point = 2.0 * vec2(kernel.progress, kernel.phase.x) - 1.0;
  kernel.progress += kernel.step;
  kernel.phase.x = fract(kernel.phase.x + kGoldenRatioPart);
  return point;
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
