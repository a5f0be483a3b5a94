// Physically correct soft shadows from one light sample a frame: Scherzer's thesis, chapter 4.
#include "base/sampling.h"
#include "technique/history.h"
#include "techniques/common/pcss_params.h"

namespace shadowlab {
namespace {

class LightSampling final : public Technique {
 public:
  struct Params {
    int samples = 1;
    int moving_count = 48;
    bool first_guess = true;
    double guess_weight = 4;
    PcssParams pcss{.blocker_samples = 16, .filter_samples = 16};
    double error_threshold = 1.0 / 50;
    int neighbour_samples = 16;
    double neighbour_scale = 0.35;
    bool neighbour_shrink = true;
    bool thesis = false;
    HistoryParams history;
    MapParams map;

    void declare(ParamList& list) {
      list.integer("samples", samples, 1, 256, "Shadow maps per frame.").effort({2, 4});
      list.integer(
              "moving_count", moving_count, 1, kMostFrames,
              "Frames' worth of samples that count while the camera moves; it bounds the blur of resampling.")
          .search({12, 24});
      list.flag("first_guess", first_guess,
                "Start a pixel that has no history from PCSS, not from one shadow test.");
      list.real("guess_weight", guess_weight, 1, 64, "How many samples the PCSS guess counts as.")
          .search({1, 16});
      pcss.declare(list);
      list.real("error_threshold", error_threshold, 0, 1,
                "Standard error above which the neighbourhood filter runs; 1 turns it off.")
          .search({1});
      list.integer("neighbour_samples", neighbour_samples, 1, 256, "Taps of the neighbourhood filter.");
      list.real("neighbour_scale", neighbour_scale, 0, 4, "Its radius, as a share of the penumbra's width.");
      list.flag("neighbour_shrink", neighbour_shrink, "Divide that radius by the root of the sample count.");
      list.flag("thesis", thesis, "Follow the thesis in the details that have no parameter of their own.");
      history.declare(list);
      map.declare(list);
    }
  };

  LightSampling(const Params& params, ivec2 size)
      : params_(params), history_(params.history, size, GL_RG32F), mask_(size) {
    if (params.samples > 1) extra_tests_ = gl::Texture(size, GL_RG32F);
  }

  void render(const Frame& frame, const gl::Texture& visibility) override {
    history_.begin(frame);
    // All but the last of this frame's maps only add their tests to a sum.
    for (int i = 1; i < params_.samples; ++i) {
      const ShadowMap& map = frame.shadow_map(params_.map, look_from_sample({}, frame, i));
      frame.pass("extra_tests", "light_sampling/extra_tests.frag")
          .read(frame.gbuffer())
          .read(map)
          .additive(i > 1)
          .draw_into(extra_tests_);
    }
    MapView view = look_from_sample(params_.pcss.map_view(), frame, 0);
    view.tags = params_.thesis;
    if (!frame.light_moved()) view.tracking = Tracking::kPenumbrae;
    const ShadowMap& map = frame.shadow_map(params_.map, view);

    Pass guess = update_pass(frame, map, "first_guess", "light_sampling/first_guess.frag");
    if (history_.has_past()) {
      update_pass(frame, map, "accumulate", "light_sampling/accumulate.frag")
          .set("u_most_count",
               1.0 * params_.samples * (frame.camera_moved() ? params_.moving_count : kMostFrames))
          .defer_discarded(mask_)
          .draw_into(visibility, history_.current(), history_.current_extra());
      guess.only_deferred(mask_);
    }
    guess.define("WITH_PCSS", params_.first_guess)
        .set("u_guess_weight", params_.guess_weight)
        .set("u_movers_untracked", frame.light_moved() && frame.objects_moved())
        .draw_into(visibility, history_.current(), history_.current_extra());
  }

  void draw_view(const std::string& name, const Frame& frame, const gl::Texture& color) override {
    frame.pass(name, "light_sampling/view.frag")
        .read("u_history", history_.current())
        .read("u_history_extra", history_.current_extra())
        .set("u_error_threshold", params_.error_threshold)
        .set("u_view", name == "sample_count" ? 0 : (name == "standard_error" ? 1 : 2))
        .draw_into(color);
  }

 private:
  static constexpr int kMostFrames = 4096;  // With more, a new sample would be lost in rounding.

  // The Halton sequence over the light. A frame with no past starts at the centre, where PCSS is best.
  MapView look_from_sample(MapView view, const Frame& frame, int map) const {
    const std::uint64_t index = std::uint64_t{1} * frame.age() * params_.samples + map;
    if (index > 0) view.light_offset = frame.light().sample({halton(index, 2), halton(index, 3)});
    view.light_phase = halton(index, 5);
    return view;
  }

  Pass update_pass(const Frame& frame, const ShadowMap& map, const char* name, const char* shader) const {
    Pass pass = frame.pass(name, shader).read(frame.gbuffer()).read(map).read(params_.pcss);
    if (extra_tests_) pass.define("WITH_EXTRA_TESTS").read("u_extra_tests", extra_tests_);
    const double light_width = glm::length(frame.light().half_extent()) * std::numbers::sqrt2;
    return pass.read(history_)
        .define("THESIS", params_.thesis)
        .define("CENTRED_ON_MAP", params_.thesis)
        .define("SHRINK_FILTER", params_.neighbour_shrink)
        .set("u_error_threshold", params_.error_threshold)
        .set("u_neighbour_width", params_.neighbour_scale * light_width)
        .set("u_neighbour_samples", params_.neighbour_samples)
        .set("u_extra_count", params_.samples - 1.0);
  }

  Params params_;
  History history_;
  PixelMask mask_;
  gl::Texture extra_tests_;
};

const Registration<LightSampling> kRegistration({
    .name = "light_sampling",
    .summary =
        "One shadow map a frame from a new point of the light, averaged over time into the true penumbra.",
    .citation = "Scherzer, Schwärzler, Mattausch and Wimmer, \"Real-Time Soft Shadows Using Temporal "
                "Coherence\", 2009",
    .lights = kAllLights,
    .temporal = true,
    .views = {{"sample_count", "Samples behind each pixel, on a log scale from 1 (black) to 256 (yellow)."},
              {"standard_error", "From 0 (black) to 0.25 (yellow); grey where it is under the threshold."},
              {"unfiltered", "The running estimate before the neighbourhood filter."}},
    .leagues = {"soft"},
});

}  // namespace
}  // namespace shadowlab
