// The attributes that Geometry supplies. Depth passes get position, uv, rows, the cutoff and fading only.
#ifndef VERTEX_GLSL
#define VERTEX_GLSL

layout(location = 0) in vec3 a_position;
#ifdef VERTEX_ALPHA
layout(location = 1) in vec3 a_uv_and_alpha;
#define a_uv a_uv_and_alpha.xy
out float v_alpha;
#else
layout(location = 1) in vec2 a_uv;
#endif
layout(location = 2) in vec3 a_normal;
layout(location = 3) in vec3 a_color;
layout(location = 4) in vec3 a_previous_position;

// Per instance.
layout(location = 5) in mat3x4 a_rows;
layout(location = 8) in mat3x4 a_previous_rows;
layout(location = 11) in vec4 a_color_and_cutoff;
// y is 1 if it moved, plus 2 if it casts no shadow, plus 4 if it is far from the camera for its size.
layout(location = 12) in uvec2 a_identity_and_moved;

// Of fading levels of detail; see core/visibility_texture.glsl.
layout(location = 13) in vec3 a_rest_position;
layout(location = 14) in vec4 a_centre_and_scale;
// w: in a translucent layer, the factor on its reversed depth; in a depth pass, its Mesh::orientation().
layout(location = 15) in vec4 a_fade;

#ifdef FADING
out vec3 v_rest_position;
flat out vec3 v_fade;
#endif

// And all else that cuts holes, but for the mask's uv.
void pass_on_fade() {
#ifdef VERTEX_ALPHA
  v_alpha = a_uv_and_alpha.z;
#endif
#ifdef FADING
  v_rest_position = (a_rest_position - a_centre_and_scale.xyz) * a_centre_and_scale.w;
  v_fade = a_fade.xyz;
#endif
}

#endif
