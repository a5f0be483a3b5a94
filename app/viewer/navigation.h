// Ways to move a camera or a light by hand. Angles are in radians.
#pragma once

#include "scene/camera.h"

namespace shadowlab {

// Around the target: x to the right about `up`, y upward. It stops short of the poles.
Aim orbit(const Aim& aim, dvec2 angles);
// The same turn of the view, about the position.
Aim look_around(const Aim& aim, dvec2 angles);
// Position and target together, along the aim's own axes, in multiples of their distance.
Aim fly(const Aim& aim, const dvec3& step);
// Toward the target, leaving this share of the distance.
Aim dolly(const Aim& aim, double share);

}  // namespace shadowlab
