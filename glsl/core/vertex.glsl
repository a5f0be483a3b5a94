// The attributes that Geometry supplies. Depth passes get position, uv, rows and the cutoff only.
#ifndef VERTEX_GLSL
#define VERTEX_GLSL

layout(location = 0) in vec3 a_position;
layout(location = 1) in vec2 a_uv;
layout(location = 2) in vec3 a_normal;
layout(location = 3) in vec3 a_color;
layout(location = 4) in vec3 a_previous_position;

// Per instance.
layout(location = 5) in mat3x4 a_rows;
layout(location = 8) in mat3x4 a_previous_rows;
layout(location = 11) in vec4 a_color_and_cutoff;
layout(location = 12) in uvec2 a_object_and_moved;

#endif
