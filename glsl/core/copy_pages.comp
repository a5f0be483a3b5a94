#version 450 core
// Copies all the new pages of a block into their slots of the pool. An invocation takes 2x2 texels, and the
// pages follow each other along y.
layout(local_size_x = 8, local_size_y = 8) in;

const int kHalfPage = 64;  // As kPageEdge in app/maps/page_pool.h.

layout(std430) readonly buffer Pages {
  ivec4 corners[];  // In the block, and in the pool.
};
uniform sampler2D u_block;
layout(r32f) writeonly uniform image2D o_pool;

void main() {
  ivec4 corner = corners[gl_WorkGroupID.y * gl_WorkGroupSize.y / uint(kHalfPage)];
  ivec2 texel = 2 * (ivec2(gl_GlobalInvocationID.xy) % kHalfPage);
  vec4 depths = textureGather(u_block, vec2(corner.xy + texel + 1) / vec2(textureSize(u_block, 0))).wzxy;
  for (int i = 0; i < 4; ++i) imageStore(o_pool, corner.zw + texel + ivec2(i & 1, i >> 1), vec4(depths[i]));
}
