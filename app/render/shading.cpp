#include "render/shading.h"

#include <fmt/format.h>

#include <cmath>

namespace shadowlab {

Pass shading_pass(FrameResources& frame, const GBuffer& gbuffer, const std::vector<gl::Texture>& visibility) {
  const Environment& environment = frame.environment;
  constexpr double kFullyLitShare = 0.8;  // Of the cone's angle; the light fades over the rest.
  const Snapshot& scene = frame.state.now;
  const dmat4 to_view = scene.camera.from_world();
  Pass pass(frame.timeline, "shading", "core/shading.frag");
  pass.define(fmt::format("LIGHT_COUNT {}", scene.lights.size()))
      .define("NO_SHADOWS", visibility.empty())
      .read(gbuffer)
      .set("u_view_up", vec3(to_view[1]))
      .set("u_sky_light", environment.sky_light)
      .set("u_ground_light", environment.ground_light)
      .set("u_zenith", environment.zenith)
      .set("u_horizon", environment.horizon)
      .set("u_exposure", environment.exposure)
      .set("u_margin", frame.state.viewport.margin);
  for (std::size_t i = 0; i < scene.lights.size(); ++i) {
    const Light& light = scene.lights[i];
    const dvec3 forward = dmat3(to_view) * light.axes()[2];
    const double half_angle = glm::radians(light.fov) / 2;
    const auto field = [&](const char* name) { return fmt::format("u_lights[{}].{}", i, name); };
    // Dividing by the distance to the target makes the falloff 1 there, at any scale.
    const double unit = light.distance() > 0 ? light.distance() : 1;
    if (!visibility.empty()) pass.read(fmt::format("u_visibility[{}]", i), visibility[i]);
    pass.set(field("view_position"), light.type == LightType::kDirectional
                                         ? vec4(-forward, 0)
                                         : vec4(to_view * dvec4(light.position, 1) / unit))
        .set(field("view_forward"), vec3(forward))
        .set(field("cone_cosines"), light.has_cone()
                                        ? vec2(std::cos(half_angle), std::cos(kFullyLitShare * half_angle))
                                        : vec2(-3, -2))
        .set(field("color"), vec3(light.color * light.intensity));
  }
  return pass;
}

}  // namespace shadowlab
