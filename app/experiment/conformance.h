// What every technique must do, under every kind of light that it declares.
#pragma once

#include <string>
#include <vector>

#include "gpu/device.h"
#include "technique/registry.h"

namespace shadowlab {

std::vector<std::string> conformance_checks();

struct ConformanceCase {
  TechniqueSpec spec;
  LightType light;
  std::string check;
};

// Each check under each light, but recovery only under a sun and a rectangle. A technique that is given by
// its name alone also has its temporal presets checked for recovery, under one light.
std::vector<ConformanceCase> conformance_cases(const TechniqueSpec& spec);

// What went wrong; empty if the technique passes. A LOD technique alone is joined to `hard`. With a
// clock, the frames are drawn as timed ones are, and must have times.
std::string run_conformance_case(Device& device, const ConformanceCase& wanted,
                                 gl::Clock clock = gl::Clock::kNone);

}  // namespace shadowlab
