#include "maps/contact_shadows.h"

namespace shadowlab {

void add_contact_shadows(Timeline& timeline, const GBuffer& gbuffer, const Camera& camera, const Light& light,
                         const ContactParams& params, const gl::Texture& visibility) {
  const dvec4 place =
      light.type == LightType::kDirectional ? dvec4(-light.axes()[2], 0) : dvec4(light.position, 1);
  Pass(timeline, "contact_shadows", "core/contact_shadows.comp")
      .read(gbuffer)
      .write("u_visibility", visibility)
      .set("u_view_light", vec4(camera.from_world() * place))
      .set("u_light_radius", glm::length(light.half_extent()) / std::numbers::sqrt2)
      .set("u_steps", params.steps)
      .set("u_thickness", params.thickness)
      .dispatch(visibility.size());
}

}  // namespace shadowlab
