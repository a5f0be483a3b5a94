#version 450 core
// PCSS's last two steps, with its early exits.
#include "common/checkerboard.glsl"
#include "penumbra_mask/lookup.glsl"

void main() {
  ivec2 pixel = shaded_pixel();
  Surface surface = surface_at(pixel);
  float visibility = 0.0;
  bool faces_light = false;
  for (int share = 0; share < layer_shares(surface); ++share) {
    float weight;
    Receiver receiver = locate_share(surface, share, weight);
    bool searched;
    vec3 blockers = blockers_at(pixel, surface, receiver, searched);
    bool in_penumbra = blockers.y > 0.0 && blockers.z > 0.0;
    float filtered =
        filter_penumbra(receiver, blocker_depth(receiver, blockers), in_penumbra, shaded_noise());
    faces_light = receiver.facing;
    visibility +=
        weight * unblocked_visibility(receiver) * (in_penumbra ? filtered : float(blockers.z > 0.0));
  }
  write_shaded(surface, faces_light, visibility);
}
