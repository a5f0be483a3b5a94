// The checks that hold a technique's error against the truth to its own error in a like case. They throw
// Error.
#pragma once

#include "experiment/conformance_trial.h"

namespace shadowlab::conformance {

// The reference's image, less what the light does not reach.
Image<float> truth_of(const Trial& trial, const Json& description);
double rmse_of(const Image<float>& visibility, const Image<float>& truth);

// Within 10% plus 0.002.
bool is_same_rmse(double rmse, double expected);

// With far scenery, on a larger ground, far from the origin, in other units, with the light written otherwise
// in each frame, and mirrored.
void same_error_after_idle_changes(const Trial& given);

// After the camera, a caster or the light has moved and stopped, the error returns to that of a run at rest.
void recovers_after_motion(const Trial& given);

}  // namespace shadowlab::conformance
