// What is measured of a frame while it is drawn.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/pass_time.h"

namespace shadowlab {

struct FrameStats {
  std::vector<PassTime> passes;
  double frame_ms = 0;
  double shadow_ms = 0;
  std::int64_t triangles = 0;           // Drawn for the camera.
  std::int64_t shadow_triangles = 0;    // Drawn into shadow maps.
  int transitions = 0;                  // Objects in view that are between two levels of detail.
  double reevaluated = 1;               // The share of surface pixels shadowed without history.
  bool had_setup = false;               // Whether it compiled or allocated; see gl::setup_events().
  std::optional<double> cpu_ms;         // The sum of the passes'.
  std::optional<double> shadow_cpu_ms;  // Of those in shadow_ms.
  std::optional<double> lookups;    // Of the technique's shaders, per surface pixel; if they were counted.
  std::optional<double> ray_tests;  // Likewise: of rays and beams against boxes and triangles.

  // A pass that ran several times, as for each light, has their sum.
  std::map<std::string, double> ms_by_pass() const {
    std::map<std::string, double> sums;
    for (const PassTime& pass : passes) sums[pass.name] += pass.ms;
    return sums;
  }
};

}  // namespace shadowlab
