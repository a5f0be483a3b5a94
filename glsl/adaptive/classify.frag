#version 450 core
// The cheap pass: it settles the pixels that are wholly lit or dark, and discards the others.
#include "adaptive/receiver.glsl"
#include "common/visibility.glsl"

void main() {
  Receiver receiver = locate(surface_at(this_pixel()));
  Verdict still = judge_still(receiver);
  if (still.is_open || (judge_moving(receiver).is_open && !still.is_dark)) discard;
  write_visibility(still.is_dark && receiver.exists ? 0.0 : unblocked_visibility(receiver), true);
  if (!receiver.facing) write_trivial_visibility(unblocked_visibility(receiver));
}
