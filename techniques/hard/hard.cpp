// Plain shadow mapping.
#include "technique/technique.h"

namespace shadowlab {
namespace {

class Hard final : public Technique {
 public:
  using Params = MapParams;

  explicit Hard(const Params& params) : params_(params) {}

  void render(const Frame& frame, const gl::Texture& visibility) override {
    const ShadowMap& map = frame.shadow_map(params_);
    frame.pass("hard", "hard/hard.frag").read(frame.gbuffer()).read(map).draw_into(visibility);
  }

 private:
  Params params_;
};

const Registration<Hard> kRegistration({
    .name = "hard",
    .summary = "One shadow map from the light's centre, one depth test per pixel.",
    .citation = "Williams, \"Casting Curved Shadows on Curved Surfaces\", 1978",
    .lights = kAllLights,
    .leagues = {"hard"},
});

}  // namespace
}  // namespace shadowlab
