// Percentage-closer filtering. The filter itself is in glsl/common/pcf.glsl.
#include "technique/kernel.h"
#include "technique/technique.h"

namespace shadowlab {
namespace {

class Pcf final : public Technique {
 public:
  struct Params {
    int filter_samples = 16;
    double radius = 2.5;
    KernelParams kernel;
    MapParams map;

    void declare(ParamList& list) {
      list.integer("filter_samples", filter_samples, 1, 1024, "Shadow tests per pixel.")
          .effort({2, 4, 8, 12, 24, 32, 64});
      list.real("radius", radius, 0, 256, "Radius of the filter, in texels.").search({1, 1.5, 4, 6, 10, 16});
      kernel.declare(list);
      map.declare(list);
    }
  };

  explicit Pcf(const Params& params) : params_(params) {}

  void render(const Frame& frame, const gl::Texture& visibility) override {
    const ShadowMap& map = frame.shadow_map(params_.map, {.margin = params_.radius});
    frame.pass("pcf", "pcf/pcf.frag")
        .read(frame.gbuffer())
        .read(map)
        .read(params_.kernel)
        .set("u_radius", params_.radius)
        .set("u_filter_samples", params_.filter_samples)
        .draw_into(visibility);
  }

 private:
  Params params_;
};

const Registration<Pcf> kRegistration({
    .name = "pcf",
    .summary = "The mean of shadow tests over a disk of fixed size: smooth edges, but no true penumbra.",
    .citation = "Reeves, Salesin and Cook, \"Rendering Antialiased Shadows with Depth Maps\", 1987",
    .lights = kAllLights,
    .leagues = {"hard"},
});

}  // namespace
}  // namespace shadowlab
