// One technique on this machine: whether it is right, whether its frames go to the GPU whole, and how long
// they take.
#pragma once

#include "base/json.h"
#include "gpu/device.h"
#include "technique/registry.h"

namespace shadowlab::doctor {

// The camera and some casters move, and there are alpha masks.
constexpr const char* kBenchmarkScene = "courtyard_mixed";
constexpr int kBenchmarkFrames = 12;
constexpr ivec2 kSmallestBenchmark(240, 135);

// The largest of 1, 2, 4 and 8 times that size at which the benchmark stays short on this device.
int benchmark_scale(Device& device);

// It has "conformance", "errors" and "faults". A step that fails does not stop the next.
Json examine_shadows(Device& device, const TechniqueInfo& technique, gl::Clock clock);
// It has "traffic", "benchmark" and "faults"; only the last if the technique cannot draw that scene.
Json examine_frames(Device& device, const TechniqueInfo& technique, gl::Clock clock, ivec2 size);

}  // namespace shadowlab::doctor
