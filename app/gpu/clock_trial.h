// Trials of a driver's clocks. Each takes a fraction of a second.
#pragma once

#include "gpu/device.h"

namespace shadowlab {

// Whether timestamp queries give a pass the time that it took.
bool timestamps_agree_with_wall(Device& device);
// Whether the work is done when glFinish returns, as reading its result back shows.
bool fence_waits_for_gpu(Device& device);

}  // namespace shadowlab
