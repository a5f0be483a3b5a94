// PCSS that is evaluated only where its last result cannot be reused (Schwärzler et al. 2013).
#include "technique/history.h"
#include "techniques/common/pcss_params.h"
#include "techniques/common/refresh.h"

namespace shadowlab {
namespace {

class TemporalPcss final : public Technique {
 public:
  enum class Movement { kPenumbra, kSearch };

  struct Params {
    PcssParams pcss;
    Movement movement = Movement::kPenumbra;
    RefreshParams refresh{.edge_period = 6};
    double refresh_blend = 1;
    HistoryParams history;
    MapParams map;

    void declare(ParamList& list) {
      pcss.declare(list);
      list.choice(
          "movement", movement, {"penumbra", "search"},
          "A mover has pixels evaluated again within its own penumbra, or, as in the paper, within the mip "
          "level of their search radius.");
      refresh.declare(list);
      list.real("refresh_blend", refresh_blend, 0, 1,
                "Weight of a refreshed value against the reprojected one. Below 1, edges have no period of "
                "their own.");
      if (refresh_blend < 1) refresh.edge_period = 0;
      history.declare(list);
      map.declare(list);
    }
  };

  TemporalPcss(const Params& params, ivec2 size)
      : params_(params), history_(params.history, size), mask_(size), refresh_(params.refresh) {}

  void render(const Frame& frame, const gl::Texture& visibility) override {
    MapView view = params_.pcss.map_view();
    if (!frame.light_moved()) {
      view.tracking = params_.movement == Movement::kPenumbra ? Tracking::kPenumbrae : Tracking::kPyramid;
    }
    map_ = &frame.shadow_map(params_.map, view);
    if (frame.light_moved()) {  // Nothing can be reused, so no history is kept either.
      pass(frame, "pcss", "temporal_pcss/evaluate.frag").draw_into(visibility);
      return;
    }

    history_.begin(frame);
    // What was kept from another window may lack the casters that this one has gained.
    refresh_.begin(frame, history_.has_past(), frame.camera_moved() || map_->has_new_window());

    Pass evaluate = with_history(frame, "pcss", "temporal_pcss/evaluate.frag");
    if (history_.has_past()) {
      with_history(frame, "reproject", "temporal_pcss/reproject.frag")
          .defer_discarded(mask_)
          .draw_into(visibility, history_.current());
      evaluate.only_deferred(mask_);
    }
    evaluate.draw_into(visibility, history_.current());
  }

  void draw_view(const std::string& /*name*/, const Frame& frame, const gl::Texture& color) override {
    pass(frame, "movement", "temporal_pcss/view.frag")
        .set("u_light_moved", frame.light_moved())
        .draw_into(color);
  }

 private:
  Pass pass(const Frame& frame, const char* name, const char* shader) const {
    return frame.pass(name, shader).read(frame.gbuffer()).read(*map_).read(params_.pcss);
  }

  Pass with_history(const Frame& frame, const char* name, const char* shader) const {
    const bool blends = refresh_.is_active() && frame.camera_moved() && params_.refresh_blend < 1;
    return pass(frame, name, shader)
        .define("WITH_HISTORY")
        .define("WITH_BLEND", blends)
        .read(history_)
        .read(refresh_)
        .set("u_refresh_blend", params_.refresh_blend);
  }

  Params params_;
  History history_;
  PixelMask mask_;
  Refresh refresh_;
  const ShadowMap* map_ = nullptr;
};

const Registration<TemporalPcss> kRegistration({
    .name = "temporal_pcss",
    .summary =
        "PCSS that reuses last frame's result wherever no caster has moved and nothing has come into view.",
    .citation =
        "Schwärzler, Luksch, Scherzer and Wimmer, \"Fast Percentage Closer Soft Shadows using Temporal "
        "Coherence\", 2013",
    .lights = kAllLights,
    .temporal = true,
    .views = {{"movement", "Orange where the movement map finds a moving caster; blue on moving receivers."}},
    .leagues = {"soft"},
});

}  // namespace
}  // namespace shadowlab
