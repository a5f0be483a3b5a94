// What a renderer owns and its frames lend to techniques.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "gpu/gbuffer.h"
#include "gpu/geometry.h"
#include "maps/shadow_map.h"
#include "rays/rays.h"

namespace shadowlab {

class LightGrid;
class SurfaceSurvey;

struct FrameResources {
  FrameResources(Device& device, const GpuScene& scene, const Viewport& viewport, gl::Clock clock)
      : gpu_scene(scene),
        environment(scene.scene().environment),
        state(viewport),
        timeline(device, clock),
        geometry(scene, state),
        gbuffer(state) {}

  // Sets the state's `seen`, unless this frame has done so.
  void survey_surfaces();

  const GpuScene& gpu_scene;
  const Environment& environment;
  FrameState state;
  Timeline timeline;
  Geometry geometry;
  GBuffer gbuffer;
  std::optional<GBuffer> translucent;             // Made when a LOD technique first draws one.
  std::vector<std::unique_ptr<ShadowMap>> maps;   // Per light; made when a technique first asks.
  std::vector<std::shared_ptr<LightGrid>> grids;  // Likewise.
  std::shared_ptr<rays::SceneTrees> trees;
  std::shared_ptr<SurfaceSurvey> survey;
  std::vector<ContactParams> contact;  // Per light, as its map was asked for.
  bool splits_cones = false;           // Only for a technique that can read a cube map.
  std::function<void(const GBuffer&, const gl::Texture& color)> show_unshadowed;

  // Of this frame.
  bool has_translucent = false;
  bool surveys_at_once = false;
  std::int64_t triangles = 0;
  std::int64_t shadow_triangles = 0;
};

}  // namespace shadowlab
