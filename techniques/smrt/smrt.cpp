// Shadow-map ray tracing: rays to the light are walked through one depth map.
#include <optional>

#include "technique/denoiser.h"
#include "technique/kernel.h"
#include "technique/technique.h"

namespace shadowlab {
namespace {

class Smrt final : public Technique {
 public:
  enum class Rule { kIntervals, kEevee };

  struct Params {
    int rays = 4;
    int steps = 8;
    double dither = 0.5;
    Rule rule = Rule::kIntervals;
    bool bounds = true;
    bool denoise = true;
    DenoiserParams denoiser{.blurs = 1};
    KernelParams kernel{.noise = NoiseKind::kBlue};
    MapParams map;

    void declare(ParamList& list) {
      list.integer("rays", rays, 1, 256, "Rays to the light, for each pixel and frame.")
          .effort({1, 2, 3, 6, 8, 16});
      list.integer("steps", steps, 1, 128, "The most steps along a ray. It makes one lookup more.")
          .effort({2, 4, 6, 12, 16});
      list.real("dither", dither, 0, 16, "How far each ray is shifted on the map at most, in texels.")
          .search({0.25, 1});
      list.choice("hit_rule", rule, {"intervals", "eevee"},
                  "When a ray is blocked: where a lookup finds a surface at the ray's own height, or by the "
                  "rule of Blender's EEVEE.");
      list.flag("bounds", bounds,
                "Start each ray at the highest caster near it, and trace none where the map is all lit or "
                "dark. The map is reduced whenever it is drawn.")
          .search();
      list.flag("denoise", denoise, "Filter over time and space. Without it, every frame has the same rays.")
          .search();
      denoiser.declare(list);
      kernel.declare_noise(list);
      map.declare(list);
    }
  };

  explicit Smrt(const Params& params) : params_(params) {}

  static bool is_temporal(const ParamValues& given) {
    Params params;
    ParamList list(given);
    params.declare(list);
    return params.denoise;
  }

  void render(const Frame& frame, const gl::Texture& visibility) override {
    if (!params_.denoise) return trace(frame).draw_into(visibility);
    if (!denoiser_) denoiser_.emplace(params_.denoiser, frame.size());
    trace(frame).define("FOR_DENOISER").draw_into(denoiser_->samples());
    denoiser_->denoise(frame, visibility, params_.rays);
  }

  void draw_view(const std::string& name, const Frame& frame, const gl::Texture& color) override {
    trace(frame).define(name == "rays" ? "SHOW_RAYS" : "SHOW_STEPS").draw_into(color);
  }

 private:
  Pass trace(const Frame& frame) const {
    const ShadowMap& map =
        frame.shadow_map(params_.map, {.soft = true,
                                       .margin = params_.dither + 1,
                                       .tracking = params_.denoise ? Tracking::kPenumbrae : Tracking::kNone,
                                       .tags = false,
                                       .bounds = params_.bounds});
    Pass pass = frame.pass("trace", "smrt/trace.frag");
    pass.read(frame.gbuffer())
        .read(map)
        .read(params_.kernel)
        .define("EEVEE_RULE", params_.rule == Rule::kEevee)
        .set("u_rays", params_.rays)
        .set("u_steps", 1.0 * params_.steps)
        .set("u_dither", params_.dither)
        .set("u_turn", params_.denoise ? frame.view_age() % kNoisePeriod : 0);
    return pass;
  }

  static constexpr int kNoisePeriod = 1024;  // Frames. Beyond it, floats would round the shifts.

  Params params_;
  std::optional<Denoiser> denoiser_;
};

const Registration<Smrt> kRegistration({
    .name = "smrt",
    .summary = "Rays to the light are walked through one shadow map, as in Blender's EEVEE and Unreal 5.",
    .citation = "Epic Games, \"Virtual Shadow Maps\", 2022; Blender, \"EEVEE\", 2024",
    .lights = kAllLights,
    .views = {{"rays", "This frame's rays, before any filter."},
              {"steps", "Lookups: from blue for few to red for all; white and black where none is needed."}},
    .temporal_with = Smrt::is_temporal,
    .leagues = {"soft"},
});

}  // namespace
}  // namespace shadowlab
