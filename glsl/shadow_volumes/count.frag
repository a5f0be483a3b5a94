#version 450 core
// Adds 1 where a ray from the camera enters a volume, and takes 1 where it leaves. With no COUNTS_IN_FLOAT,
// the stencil test does that.
#ifdef COUNTS_IN_FLOAT
layout(location = 0) out float o_count;
#endif

void main() {
#if defined(COUNTS_IN_FLOAT) && defined(FROM_BEHIND)
  o_count = gl_FrontFacing ? -1.0 : 1.0;
#elif defined(COUNTS_IN_FLOAT)
  o_count = gl_FrontFacing ? 1.0 : -1.0;
#endif
}
