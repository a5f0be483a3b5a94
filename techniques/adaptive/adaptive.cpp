// Soft shadows from a grid of kept shadow maps, sampled only where bounds cannot settle a pixel.
#include "base/limits.h"
#include "base/sampling.h"
#include "techniques/adaptive/moving_casters.h"
#include "techniques/adaptive/still_casters.h"
#include "techniques/common/pcss_params.h"

namespace shadowlab::adaptive {
namespace {

// A caster counts as moving for so long, so that one that pauses does not have the maps drawn again.
constexpr int kFramesToRest = 32;

class Adaptive final : public Technique {
 public:
  struct Params {
    int blocker_samples = 16;
    int filter_samples = 32;
    GridParams grid;
    bool bounds = true;
    bool split = true;
    int rest_frames = 32;
    int map_size = MapParams().size;
    double depth_bias = 0.5;
    KernelParams kernel;

    void declare(ParamList& list) {
      list.integer("blocker_samples", blocker_samples, 1, 1024,
                   "The most taps of the blocker search; a narrow one takes fewer.");
      list.integer("filter_samples", filter_samples, 1, 1024, "Shadow tests of a pixel in penumbra.");
      list.integer("grid", grid.grid, 1, 16, "Maps of the still casters along each side of the light.");
      list.integer("triangle_budget", grid.triangle_budget, 0, 2'000'000'000,
                   "The grid is made smaller until its maps hold no more triangles than this.");
      list.integer("maps_per_frame", grid.maps_per_frame, 1, 256, "How fast the grid fills.");
      list.flag("bounds", bounds,
                "Settle wholly lit and dark pixels by one lookup, and narrow the others' search.");
      list.flag(
          "split", split,
          "Keep still casters apart from moving ones. Without it, one mover makes all count as moving.");
      list.integer("rest_frames", rest_frames, 1, 4096,
                   "Frames that are averaged once nothing moves; then work stops.");
      list.integer("map_size", map_size, 16, limits::kImageEdge, "Edge of each shadow map, in texels.");
      list.real("depth_bias", depth_bias, 0, 64, "In texel widths, beyond what the receiver's slope needs.");
      kernel.declare(list);
    }
  };

  Adaptive(const Params& params, ivec2 size)
      : params_(params), still_(params.grid, params.map_size), moving_(params.map_size), mask_(size) {}

  void render(const Frame& frame, const gl::Texture& visibility) override {
    if (frame.light().type == LightType::kPoint) return render_cube(frame, visibility);
    const bool follows = std::exchange(serial_, frame.serial()) + 1 == frame.serial() && frame.age() > 0;
    if (!follows) still_.forget();
    const bool maps_changed = update_casters(frame);
    const bool rests = follows && !maps_changed && !frame.camera_moved() && !frame.objects_moved();
    averaged_ = rests ? averaged_ : 0;

    if (averaged_ == params_.rest_frames) {
      frame.pass("reuse", "adaptive/reuse.frag")
          .read(frame.gbuffer())
          .read("u_mean", mean_)
          .draw_into(visibility);
      return;
    }
    pass(frame, "classify", "adaptive/classify.frag").defer_discarded(mask_).draw_into(visibility);
    Pass evaluate = pass(frame, "evaluate", "adaptive/evaluate.frag");
    evaluate.read(params_.kernel)
        .set("u_blocker_samples", params_.blocker_samples)
        .set("u_filter_samples", params_.filter_samples)
        .set("u_depth_bias", params_.depth_bias);
    if (averaged_ > 0) {
      evaluate.read("u_mean", mean_)
          .set("u_noise_shift", vec2(halton(averaged_, 2), halton(averaged_, 3)))
          .set("u_weight", 1.0 / (averaged_ + 1));
    }
    evaluate.only_deferred(mask_).draw_into(visibility);
    if (!rests) return;
    const auto scope = frame.scope("evaluate");
    if (!mean_) mean_ = gl::Texture(visibility.size(), visibility.format());
    mean_.copy_from(visibility);
    ++averaged_;
  }

  void draw_view(const std::string& /*name*/, const Frame& frame, const gl::Texture& color) override {
    pass(frame, "classes", "adaptive/view.frag").draw_into(color);
  }

 private:
  // Returns whether the still casters' maps changed.
  bool update_casters(const Frame& frame) {
    std::optional<Survey> survey;
    {
      const auto scope = frame.scope("shadow_map");
      const bool all_move = frame.light_moved() || (!params_.split && frame.objects_moved());
      survey.emplace(frame.state(), kFramesToRest, frame.light(), all_move, params_.map_size);
    }
    moving_.update(frame, *survey);
    return still_.update(frame, *survey);
  }

  Pass pass(const Frame& frame, const char* name, const char* shader) const {
    const Volume& base = still_.casts()    ? still_.maps().volume()
                         : moving_.casts() ? moving_.volume()
                                           : Volume::bare(frame.light());
    const dmat4 from_view = base.from_world() * frame.scene().camera.to_world();
    Pass pass = frame.pass(name, shader);
    pass.read(frame.gbuffer())
        .read(still_)
        .define("MAP_PERSPECTIVE", base.perspective)
        .define("LIGHT_IS_RECT", frame.light().type == LightType::kRect)
        .define("NO_BOUNDS", !params_.bounds)
        .define("AVERAGING", averaged_ > 0)
        .set("u_view_to_volume", mat4(from_view))
        .set("u_plane_to_volume", mat4(glm::transpose(glm::inverse(from_view))))
        .set("u_cone", vec2(base.cone))
        .set("u_texel", 1.0 / params_.map_size);
    moving_.bind(pass, base);
    return pass;
  }

  // No one shear serves a light that shines all around.
  void render_cube(const Frame& frame, const gl::Texture& visibility) const {
    const PcssParams pcss{.blocker_samples = params_.filter_samples,
                          .filter_samples = params_.filter_samples,
                          .kernel = params_.kernel};
    const ShadowMap& map = frame.shadow_map({.size = params_.map_size}, pcss.map_view());
    frame.pass("pcss", "adaptive/cube.frag").read(frame.gbuffer()).read(map).read(pcss).draw_into(visibility);
  }

  Params params_;
  StillCasters still_;
  MovingCasters moving_;
  PixelMask mask_;
  gl::Texture mean_;  // Of the frames since everything came to rest.
  int averaged_ = 0;
  std::uint64_t serial_ = 0;
};

const Registration<Adaptive> kRegistration({
    .name = "adaptive",
    .summary =
        "Kept shadow maps from a grid of points on the light, sampled only where bounds leave a pixel open.",
    .citation = "The shadowlab authors, 2026",
    .lights = kAllLights,
    .temporal = true,
    .views = {{"classes",
               "White and black where bounds prove a pixel lit or dark; red where still casters are sampled, "
               "blue where moving ones are."}},
});

}  // namespace
}  // namespace shadowlab::adaptive
