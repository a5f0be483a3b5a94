// What the driver is, and whether its clocks tell the truth.
#pragma once

#include "base/json.h"
#include "gpu/device.h"

namespace shadowlab::doctor {

// Of the current context: "driver", "limits", "clocks", the "clock" that measurements would take, and
// "faults".
Json examine_machine(Device& device, std::optional<gl::Clock> wanted);

}  // namespace shadowlab::doctor
