// Soft shadows by brute force: equation 4.2 of Scherzer's thesis, with all its maps drawn every frame.
#include "base/sampling.h"
#include "technique/technique.h"

namespace shadowlab {
namespace {

// Weights of about 1 / n that floats hold exactly, so that they add up to exactly 1.
double weight_of(int i, int n) {
  constexpr double kSteps = 1 << 22;
  return (std::floor(kSteps * (i + 1) / n) - std::floor(kSteps * i / n)) / kSteps;
}

class MultiSample final : public Technique {
 public:
  struct Params {
    int samples = 32;
    MapParams map;

    void declare(ParamList& list) {
      list.integer("samples", samples, 1, 4096, "Shadow maps per frame, stratified over the light.")
          .effort({1, 2, 3, 4, 6, 8, 16, 64});
      map.declare(list);
    }
  };

  explicit MultiSample(const Params& params) : params_(params) {}

  void render(const Frame& frame, const gl::Texture& visibility) override {
    const int maps = frame.light().half_extent() == dvec2(0) ? 1 : params_.samples;
    for (int i = 0; i < maps; ++i) {
      const dvec2 offset = frame.light().sample(lattice_point(i, maps));
      const ShadowMap& map =
          frame.shadow_map(params_.map, {.light_offset = offset, .light_phase = halton(i + 1, 3)});
      frame.pass("accumulate", "multi_sample/accumulate.frag")
          .read(frame.gbuffer())
          .read(map)
          .set("u_weight", weight_of(i, maps))
          .additive(i > 0)
          .draw_into(visibility);
    }
  }

 private:
  Params params_;
};

const Registration<MultiSample> kRegistration({
    .name = "multi_sample",
    .summary = "The mean of hard shadows from many points of the light, all drawn every frame.",
    .citation = "Heckbert and Herf, \"Simulating Soft Shadows with Graphics Hardware\", 1997",
    .lights = kAllLights,
    .leagues = {"soft"},
});

}  // namespace
}  // namespace shadowlab
