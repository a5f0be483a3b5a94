// Hybrid shadows: a shadow map settles the pixels that it can, and the rest get a ray.
#include <optional>

#include "technique/denoiser.h"
#include "technique/kernel.h"
#include "technique/technique.h"

namespace shadowlab {
namespace {

class Hybrid final : public Technique {
 public:
  enum class Cut { kNone, kEnd, kBoth };

  struct Params {
    int taps = 24;
    double tap_reach = 64;
    double margin = 1;
    bool bounds = true;
    Cut cut_rays = Cut::kEnd;
    DenoiserParams denoiser;
    KernelParams kernel{.noise = NoiseKind::kBlue};
    RayParams rays;
    // Acne costs only rays, but a leak is an error.
    MapParams map{.near = 0, .constant_bias = 0.1, .slope_bias = 0.02};

    void declare(ParamList& list) {
      list.integer(
              "taps", taps, 0, 256,
              "Shadow tests around each 2x2 pixels, which share them out. If all agree, those get no ray.")
          .search({0, 8, 16, 48});
      list.real(
              "tap_reach", tap_reach, 0, 1e6,
              "The widest search that the taps may settle, in texels. Thin casters slip through a wider one.")
          .search({16, 32, 1e6});
      list.real("margin", margin, 0, 64, "How far the search reaches beyond the penumbra, in texels.")
          .search({0.5, 2});
      list.flag(
              "bounds", bounds,
              "Narrow each search to the casters near it, and skip it where the map is all lit or dark. The "
              "map is reduced whenever it is drawn.")
          .search();
      list.choice("cut_rays", cut_rays, {"none", "end", "both"},
                  "End each ray at the highest caster that the map has near it; or also start it at the "
                  "lowest that the taps found, which misses those that the map does not see.")
          .search();
      denoiser.declare(list);
      kernel.declare_noise(list);
      rays.declare(list);
      map.declare(list);
    }
  };

  Hybrid(const Params& params, ivec2 size) : params_(params), unsettled_(size) {}

  void render(const Frame& frame, const gl::Texture& visibility) override {
    const bool is_exact = frame.light().half_extent() == dvec2(0);
    if (!is_exact && !denoiser_) denoiser_.emplace(params_.denoiser, frame.size());
    const gl::Texture& target = is_exact ? visibility : denoiser_->samples();
    const SceneRays rays = frame.rays(params_.rays);
    pass(frame, "classify", "hybrid/classify.frag").defer_discarded(unsettled_).draw_into(target);
    pass(frame, "trace", "hybrid/trace.frag")
        .read(rays)
        // Other depths lie beyond the casters.
        .define("CUTS_RAYS", params_.cut_rays != Cut::kNone && params_.map.depth == MapDepth::kFront)
        .define("CUTS_START", params_.cut_rays == Cut::kBoth)
        .only_deferred(unsettled_)
        .draw_into(target);
    if (!is_exact) denoiser_->denoise(frame, visibility);
  }

  void draw_view(const std::string& /*name*/, const Frame& frame, const gl::Texture& color) override {
    pass(frame, "classes", "hybrid/classify.frag").define("SHOW_CLASSES").draw_into(color);
  }

 private:
  Pass pass(const Frame& frame, const char* name, const char* shader) const {
    const bool is_exact = frame.light().half_extent() == dvec2(0);
    const ShadowMap& map =
        frame.shadow_map(params_.map, {.soft = true,
                                       .margin = params_.margin,
                                       .tracking = is_exact ? Tracking::kNone : Tracking::kPenumbrae,
                                       .tags = false,
                                       .bounds = params_.bounds});
    Pass pass = frame.pass(name, shader);
    pass.define("IS_EXACT", is_exact)
        .define("UNLIMITED_SEARCH")
        .define("HAS_TAPS", params_.taps > 0)
        .read(frame.gbuffer())
        .read(map)
        .read(params_.kernel)
        .set("u_taps", (params_.taps + 3) / 4)
        .set("u_tap_reach", params_.tap_reach)
        .set("u_margin", params_.margin)
        .set("u_noise_shift", Denoiser::noise_shift(frame));
    return pass;
  }

  Params params_;
  PixelMask unsettled_;
  std::optional<Denoiser> denoiser_;
};

const Registration<Hybrid> kRegistration({
    .name = "hybrid",
    .summary = "A shadow map settles the lit and the dark pixels; the rest get one ray, and a denoiser.",
    .citation = "AMD, \"FidelityFX Hybrid Shadows\", 2021",
    .lights = kAllLights,
    .temporal = true,
    .views = {{"classes",
               "White and black where the map's bounds settle a pixel, green where its taps do, red where it "
               "gets a ray."}},
    .leagues = {"soft"},
});

}  // namespace
}  // namespace shadowlab
