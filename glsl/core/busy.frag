#version 450 core
// Work that no compiler can remove, for checking the clocks against each other.

uniform int u_steps;
layout(location = 0) out float o_value;

void main() {
  float value = gl_FragCoord.x + gl_FragCoord.y;
  for (int i = 0; i < u_steps; ++i) value = sin(value) + 1.0;
  o_value = value;
}
