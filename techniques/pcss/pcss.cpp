// Percentage-closer soft shadows. The three steps are in glsl/common/pcss.glsl.
#include "techniques/common/checkerboard.h"
#include "techniques/common/pcss_params.h"

namespace shadowlab {
namespace {

class Pcss final : public Technique {
 public:
  struct Params {
    PcssParams pcss;
    CheckerboardParams checkerboard;
    MapParams map;

    void declare(ParamList& list) {
      pcss.declare(list);
      checkerboard.declare(list);
      map.declare(list);
    }
  };

  Pcss(const Params& params, ivec2 size) : params_(params), checkerboard_(params.checkerboard, size) {}

  void render(const Frame& frame, const gl::Texture& visibility) override {
    const ShadowMap& map = frame.shadow_map(params_.map, params_.pcss.map_view());
    const gl::Texture& target = checkerboard_.begin(frame, visibility);
    frame.pass("pcss", "pcss/pcss.frag")
        .read(frame.gbuffer())
        .read(map)
        .read(params_.pcss)
        .read(checkerboard_)
        .draw_into(target);
    checkerboard_.finish(frame, map, visibility);
  }

 private:
  Params params_;
  Checkerboard checkerboard_;
};

const Registration<Pcss> kRegistration({
    .name = "pcss",
    .summary = "PCF whose width follows the mean depth of the blockers, so shadows harden toward contact.",
    .citation = "Fernando, \"Percentage-Closer Soft Shadows\", 2005",
    .lights = kAllLights,
    .temporal_with = CheckerboardParams::is_temporal,
    .leagues = {"soft"},
});

}  // namespace
}  // namespace shadowlab
