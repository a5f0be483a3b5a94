#version 450 core
// A global that is made from uniforms before main() runs.
uniform float u_a, u_b;
float g_product = u_a * u_b;

layout(location = 0) out float o_value;

void main() {
  o_value = g_product + u_a;
}
