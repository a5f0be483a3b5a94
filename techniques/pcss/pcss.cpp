// Percentage-closer soft shadows. The three steps are in glsl/common/pcss.glsl.
#include "techniques/common/pcss_params.h"

namespace shadowlab {
namespace {

class Pcss final : public Technique {
 public:
  struct Params {
    PcssParams pcss;
    MapParams map;

    void declare(ParamList& list) {
      pcss.declare(list);
      map.declare(list);
    }
  };

  explicit Pcss(const Params& params) : params_(params) {}

  void render(const Frame& frame, const gl::Texture& visibility) override {
    const ShadowMap& map = frame.shadow_map(params_.map, params_.pcss.map_view());
    frame.pass("pcss", "pcss/pcss.frag")
        .read(frame.gbuffer())
        .read(map)
        .read(params_.pcss)
        .draw_into(visibility);
  }

 private:
  Params params_;
};

const Registration<Pcss> kRegistration({
    .name = "pcss",
    .summary = "PCF whose width follows the mean depth of the blockers, so shadows harden toward contact.",
    .citation = "Fernando, \"Percentage-Closer Soft Shadows\", 2005",
});

}  // namespace
}  // namespace shadowlab
