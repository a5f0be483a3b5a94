// Pixel-correct hard shadows: Scherzer's thesis, chapter 3.
#include <algorithm>

#include "base/sampling.h"
#include "technique/history.h"
#include "technique/kernel.h"
#include "technique/technique.h"

namespace shadowlab {
namespace {

class TemporalHard final : public Technique {
 public:
  struct Params {
    double min_exponent = 3;
    double max_exponent = 15;
    double exponent_step = 0.1;
    bool jitter = true;
    bool rotate = true;
    double radius = 0;
    int filter_samples = 9;
    bool thesis = false;
    HistoryParams history;
    KernelParams kernel;
    MapParams map;

    void declare(ParamList& list) {
      list.real("min_exponent", min_exponent, 0, 64,
                "m while the camera moves. Lower adapts faster, with more noise.")
          .search({0, 1});
      list.real("max_exponent", max_exponent, 0, 64, "The m that is reached while the camera rests.");
      list.real("exponent_step", exponent_step, 0, 64, "How much m rises in each frame of rest.");
      list.flag("jitter", jitter, "Shift the light's window by a fraction of a texel each frame.");
      list.flag("rotate", rotate, "Turn the light's window each frame.").search();
      list.real("radius", radius, 0, 256, "Radius of PCF on each frame's shadow test, in texels; 0 for none.")
          .search({1.5, 3, 6});
      list.integer("filter_samples", filter_samples, 1, 1024,
                   "Shadow tests per pixel, if the radius is above 0.");
      list.flag("thesis", thesis, "Blend history wherever it passes the depth test, near movers too.");
      history.declare(list);
      kernel.declare(list);
      map.declare(list);
    }
  };

  TemporalHard(const Params& params, ivec2 size) : params_(params), history_(params.history, size) {}

  void render(const Frame& frame, const gl::Texture& visibility) override {
    history_.begin(frame);
    frames_at_rest_ = history_.has_past() && !frame.camera_moved() ? frames_at_rest_ + 1 : 0;
    map_ = &frame.shadow_map(params_.map, map_view(frame.age()));
    pass(frame, "temporal_hard/accumulate.frag")
        .define("WITH_PCF", params_.radius > 0)
        .define("THESIS", params_.thesis)
        .read(history_)
        .read(params_.kernel)
        .set("u_radius", params_.radius)
        .set("u_filter_samples", params_.filter_samples)
        .draw_into(visibility, history_.current());
  }

  void draw_view(const std::string& name, const Frame& frame, const gl::Texture& color) override {
    pass(frame, "temporal_hard/view.frag").set("u_show_weight", name == "weight").draw_into(color);
  }

 private:
  // Section 3.1.3: another rasterisation each frame. A frame with no past takes the plain one, so a
  // moving light looks like `hard` and does not shimmer.
  MapView map_view(int age) const {
    MapView view{.margin = params_.radius + 1,
                 .tracking = params_.thesis ? Tracking::kNone : Tracking::kPyramid};
    if (params_.jitter && age > 0) view.jitter = dvec2(halton(age, 2), halton(age, 3)) - 0.5;
    if (params_.rotate) view.rotation = halton(age, 5) * kPi / 2;  // The grid repeats every quarter turn.
    return view;
  }

  Pass pass(const Frame& frame, const char* shader) const {
    const double risen = params_.min_exponent + params_.exponent_step * frames_at_rest_;
    return frame.pass("accumulate", shader)
        .read(frame.gbuffer())
        .read(*map_)
        .set("u_exponent", std::max(std::min(risen, params_.max_exponent), params_.min_exponent));
  }

  Params params_;
  History history_;
  const ShadowMap* map_ = nullptr;
  int frames_at_rest_ = 0;
};

const Registration<TemporalHard> kRegistration({
    .name = "temporal_hard",
    .summary = "Jittered shadow maps, blended over time by confidence, converge to pixel-exact hard shadows.",
    .citation =
        "Scherzer, Jeschke and Wimmer, \"Pixel-Correct Shadow Maps with Temporal Reprojection and Shadow "
        "Test Confidence\", 2007",
    .lights = kAllLights,
    .temporal = true,
    .views = {{"confidence", "How near each pixel falls to its texel's centre, from 0 (black) to 1 (white)."},
              {"weight", "The weight of this frame's shadow test: confidence to the power m."}},
    .leagues = {"hard"},
});

}  // namespace
}  // namespace shadowlab
