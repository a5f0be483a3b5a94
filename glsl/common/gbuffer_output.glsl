// The G-buffer's targets, for the passes that write it.
#ifndef GBUFFER_OUTPUT_GLSL
#define GBUFFER_OUTPUT_GLSL

#include "common/gbuffer_layout.glsl"

layout(location = 0) out uvec2 o_surface;  // The bits of the linear depth; the triangle's normal.
layout(location = 1) out vec4 o_motion;
layout(location = 2) out uvec2
    o_material;  // The albedo's root and the opacity, in bytes; the shading normal.
layout(location = 3) out uint o_identity;

#endif
