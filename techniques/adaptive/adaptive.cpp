// Soft shadows from a grid of kept shadow maps, sampled only where neither history nor bounds settle a pixel.
#include <optional>

#include "base/sampling.h"
#include "maps/light_grid.h"
#include "technique/history.h"
#include "technique/kernel.h"
#include "techniques/common/pcss_params.h"
#include "techniques/common/refresh.h"

namespace shadowlab {
namespace {

class Adaptive final : public Technique {
 public:
  enum class Detail { kFitted, kVirtual };

  struct Params {
    int blocker_samples = 24;
    int filter_samples = 64;
    GridParams grid;
    bool reuse = true;
    int rest_frames = 16;
    RefreshParams refresh{.edge_period = 4};
    HistoryParams history;
    double depth_bias = 0.5;
    KernelParams kernel;
    Detail detail = Detail::kFitted;
    PageParams pages;

    void declare(ParamList& list) {
      list.integer("blocker_samples", blocker_samples, 1, 1024, "The most taps of the blocker search.")
          .effort({4, 8, 12, 16, 24, 32, 48, 64, 128});
      list.integer("filter_samples", filter_samples, 1, 1024, "The most shadow tests of a pixel in penumbra.")
          .effort({4, 8, 12, 16, 24, 32, 48, 64, 128});
      grid.declare(list);
      list.flag("reuse", reuse, "Carry the still casters' shadow from frame to frame.").search();
      list.integer("rest_frames", rest_frames, 1, 4096,
                   "Frames that are averaged once the camera rests; then sampling stops.");
      list.real("depth_bias", depth_bias, 0, 64, "In texel widths, beyond what the receiver's slope needs.")
          .search({0.25, 1});
      refresh.declare(list);
      history.declare(list);
      kernel.declare(list);
      list.choice("projection", detail, {"fitted", "virtual"},
                  "With `virtual`, shadows that are sharper than the grid's texels come from a virtual map.")
          .search();
      pages.declare(list);
    }
  };

  Adaptive(const Params& params, ivec2 size)
      : params_(params), history_(params.history, size), refresh_(params.refresh) {}

  void render(const Frame& frame, const gl::Texture& visibility) override {
    grid_ = &frame.light_grid(params_.grid);
    const bool is_layered = grid_->layers() > 1;
    if (!mask_) mask_.emplace(frame.size(), is_layered);
    begin_history(frame, grid_->change());

    const auto draw = [&](Pass& pass) {
      keeps() ? pass.draw_into(visibility, history_.current()) : pass.draw_into(visibility);
    };
    if (is_layered) {
      // A shader that discards is not kept from the other layers' pixels, so a pass of its own does that.
      grid_->mark_layers(frame.timeline(), frame.gbuffer(), *mask_);
      for (int layer = 0; layer < grid_->layers(); ++layer)
        draw(pass(frame, layer, "settle", "adaptive/settle.frag").define("LAYERED"));
      frame.pass("settle", "adaptive/defer.frag")
          .read("u_visibility", visibility)
          .defer_discarded(*mask_)
          .draw_into();
    } else {
      draw(pass(frame, 0, "settle", "adaptive/settle.frag").defer_discarded(*mask_));
    }
    for (int layer = 0; layer < grid_->layers(); ++layer) {
      draw(pass(frame, layer, "evaluate", "adaptive/evaluate.frag")
               .read(params_.kernel)
               .set("u_blocker_samples", params_.blocker_samples)
               .set("u_filter_samples", params_.filter_samples)
               .set("u_depth_bias", params_.depth_bias)
               .set("u_noise_shift", vec2(halton(rested_, 2), halton(rested_, 3)))
               .set("u_weight", 1.0 / std::max(rested_, 1))
               .only_deferred(*mask_));
    }
    if (params_.detail == Detail::kVirtual) sharpen(frame, visibility);
  }

  void draw_view(const std::string& /*name*/, const Frame& frame, const gl::Texture& color) override {
    for (int layer = 0; layer < grid_->layers(); ++layer)
      pass(frame, layer, "classes", "adaptive/view.frag").draw_into(color);
  }

 private:
  bool keeps() const { return params_.reuse && grid_->has_still_casters(); }
  bool has_past() const { return keeps() && history_.has_past(); }
  // The first such frame replaces what was kept, which may be blurred.
  bool is_averaging() const { return rested_ > 0 && rested_ <= params_.rest_frames; }

  void sharpen(const Frame& frame, const gl::Texture& visibility) const {
    constexpr double kSearchTexels = 4;
    constexpr int kMostTaps = 16;
    const MapParams paged{.size = params_.grid.map_size,
                          .projection = Projection::kVirtual,
                          .pages = params_.pages,
                          .contact = params_.grid.contact};
    const ShadowMap& map = frame.shadow_map(paged, {.margin = kSearchTexels});
    frame.pass("sharpen", "adaptive/sharpen.frag")
        .read(frame.gbuffer())
        .read(map)
        .read(PcssParams{.blocker_samples = std::min(params_.blocker_samples, kMostTaps),
                         .filter_samples = std::min(params_.filter_samples, kMostTaps),
                         .kernel = params_.kernel})
        .set("u_search_limit", kSearchTexels)
        .over()
        .draw_into(visibility);
  }

  void begin_history(const Frame& frame, LightGrid::Change change) {
    if (keeps()) {
      // What rests does not move on the screen unless the camera does.
      history_.advance(frame, frame.age() > 0 && change != LightGrid::Change::kCasters, frame.camera_moved());
    }
    const bool rests = has_past() && !frame.camera_moved() && change == LightGrid::Change::kNone;
    rested_ = rests ? std::min(rested_, params_.rest_frames) + 1 : 0;
    refresh_.begin(frame, has_past() && frame.camera_moved(), true);
  }

  Pass pass(const Frame& frame, int layer, const char* name, const char* shader) const {
    Pass pass = frame.pass(name, shader);
    grid_->bind(pass, layer);
    if (grid_->layers() > 1) pass.within(*mask_, layer);
    pass.read(frame.gbuffer())
        .define("KEEPS", keeps())
        .define("HAS_PAST", has_past())
        .define("AVERAGING", is_averaging())
        .read(history_)
        .read(refresh_);
    return pass;
  }

  Params params_;
  const LightGrid* grid_ = nullptr;
  History history_;
  Refresh refresh_;
  std::optional<PixelMask> mask_;
  int rested_ = 0;  // Frames in which neither the camera nor the maps changed.
};

const Registration<Adaptive> kRegistration({
    .name = "adaptive",
    .summary = "Kept shadow maps from a grid of points on the light, sampled only where history and bounds "
               "leave a pixel open.",
    .citation = "The shadowlab authors, 2026",
    .lights = kAllLights,
    .temporal = true,
    .views = {{"classes",
               "White and black where bounds prove a pixel lit or dark; red where still casters are sampled, "
               "blue where moving ones are."}},
    .leagues = {"soft"},
});

}  // namespace
}  // namespace shadowlab
