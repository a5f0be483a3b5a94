// What a renderer owns and its frames lend to techniques.
#pragma once

#include <memory>
#include <vector>

#include "render/gbuffer.h"
#include "render/shadow_map.h"

namespace shadowlab {

struct FrameResources {
  FrameResources(Device& device, const GpuScene& scene, const Viewport& viewport, gl::Clock clock)
      : state(viewport), timeline(device, clock), geometry(scene, state), gbuffer(state) {}

  FrameState state;
  Timeline timeline;
  Geometry geometry;
  GBuffer gbuffer;
  std::vector<std::unique_ptr<ShadowMap>> maps;  // Per light; made when a technique first asks.
  std::int64_t shadow_triangles = 0;             // Drawn in this frame.
};

}  // namespace shadowlab
