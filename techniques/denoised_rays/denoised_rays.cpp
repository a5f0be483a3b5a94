// One shadow ray a pixel, and a denoiser.
#include <optional>

#include "technique/denoiser.h"
#include "technique/kernel.h"
#include "technique/technique.h"

namespace shadowlab {
namespace {

class DenoisedRays final : public Technique {
 public:
  struct Params {
    DenoiserParams denoiser;
    KernelParams kernel{.noise = NoiseKind::kBlue};
    RayParams rays;

    void declare(ParamList& list) {
      denoiser.declare(list);
      kernel.declare_noise(list);
      rays.declare(list);
    }
  };

  explicit DenoisedRays(const Params& params) : params_(params) {}

  void render(const Frame& frame, const gl::Texture& visibility) override {
    const bool is_exact = frame.light().half_extent() == dvec2(0);
    trace(frame, is_exact ? visibility : denoiser(frame).samples(), is_exact);
    if (!is_exact) denoiser(frame).denoise(frame, visibility);
  }

  void draw_view(const std::string& /*name*/, const Frame& frame, const gl::Texture& color) override {
    if (frame.light().half_extent() == dvec2(0)) trace(frame, denoiser(frame).samples(), false);
    denoiser(frame).draw_classes(frame, color);
  }

 private:
  // A light with no extent needs none, and should not be charged with its memory.
  Denoiser& denoiser(const Frame& frame) {
    return denoiser_ ? *denoiser_ : denoiser_.emplace(params_.denoiser, frame.size());
  }

  void trace(const Frame& frame, const gl::Texture& target, bool is_exact) const {
    const SceneRays rays = frame.rays(params_.rays);
    frame.pass("trace", "denoised_rays/trace.frag")
        .define("IS_EXACT", is_exact)
        .read(frame.gbuffer())
        .read(rays)
        .read(params_.kernel)
        .set("u_noise_shift", Denoiser::noise_shift(frame))
        .draw_into(target);
  }

  Params params_;
  std::optional<Denoiser> denoiser_;
};

const Registration<DenoisedRays> kRegistration({
    .name = "denoised_rays",
    .summary = "One shadow ray a pixel, traced in a shader, and filtered over space and time.",
    .citation = "AMD, \"FidelityFX Shadow Denoiser\", 2021",
    .lights = kAllLights,
    .temporal = true,
    .views = {{"classes",
               "This frame's rays: white and black where they settle a pixel, red where it is filtered, "
               "purple near what can move."}},
    .leagues = {"soft"},
});

}  // namespace
}  // namespace shadowlab
