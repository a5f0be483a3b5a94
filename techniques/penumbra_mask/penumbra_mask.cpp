// PCSS with its blocker search at a lower resolution (Sterna 2018, section 2.2).
#include <array>

#include "base/error.h"
#include "techniques/common/checkerboard.h"
#include "techniques/common/pcss_params.h"
#include "techniques/penumbra_mask/min_map.h"

namespace shadowlab {
namespace {

class PenumbraMask final : public Technique {
 public:
  enum class Search { kMask, kMinFilter };

  struct Params {
    PcssParams pcss;
    Search search = Search::kMask;
    int mask_divisor = 4;
    double kernel_scale = 1.2;
    int blur = 3;
    bool surface_aware = true;
    CheckerboardParams checkerboard;
    MapParams map;

    void declare(ParamList& list) {
      pcss.declare(list);
      list.choice("search", search, {"mask", "min_filter"},
                  "Where the blockers' depth comes from: a search on a coarse screen, or the least depth "
                  "round about in the map.");
      list.integer("mask_divisor", mask_divisor, 1, 16, "Pixels along each edge of one pixel of the mask.")
          .search({2, 8});
      list.real("kernel_scale", kernel_scale, 1, 4, "How much wider than PCSS's the blocker search is.");
      list.integer(
              "blur", blur, 0, 16,
              "Radius and deviation of the Gaussian blur, in pixels of the mask or cells of the min filter.")
          .search({0, 1});
      list.flag("surface_aware", surface_aware,
                "Blur and read the mask only within a pixel's own surface, and only where it has blockers.");
      checkerboard.declare(list);
      map.declare(list);
    }
  };

  PenumbraMask(const Params& params, ivec2 size) : params_(params), checkerboard_(params.checkerboard, size) {
    if (params.search == Search::kMinFilter && params.map.projection == Projection::kVirtual)
      throw InputError(
          "search=min_filter filters a whole map, and so cannot be used with projection=virtual");
    if (params.search != Search::kMask) return;
    for (gl::Texture& mask : masks_) {
      mask = gl::Texture((size + params.mask_divisor - 1) / params.mask_divisor, GL_RG32F);
      if (!params.surface_aware) mask.smooth();
    }
  }

  void render(const Frame& frame, const gl::Texture& visibility) override {
    map_ = &frame.shadow_map(params_.map, params_.pcss.map_view());
    if (masks_[0]) {
      draw_mask(frame);
    } else {
      min_map_.update(frame, *map_, params_.kernel_scale, params_.pcss.min_radius, params_.blur);
    }
    const gl::Texture& target = checkerboard_.begin(frame, visibility);
    Pass filter = with_blockers(frame, "filter", "penumbra_mask/filter.frag").read(checkerboard_);
    if (params_.pcss.early_exits == PcssParams::EarlyExits::kAll) {
      if (!unsettled_) unsettled_.emplace(target.size());
      with_blockers(frame, "classify", "penumbra_mask/classify.frag")
          .read(checkerboard_)
          .defer_discarded(*unsettled_)
          .draw_into(target);
      filter.only_deferred(*unsettled_);
    }
    filter.draw_into(target);
    checkerboard_.finish(frame, *map_, visibility);
  }

  void draw_view(const std::string& name, const Frame& frame, const gl::Texture& color) override {
    with_blockers(frame, name.c_str(), "penumbra_mask/view.frag").draw_into(color);
  }

 private:
  Pass pass(const Frame& frame, const char* name, const char* shader) const {
    return frame.pass(name, shader)
        .read(frame.gbuffer())
        .read(*map_)
        .read(params_.pcss)
        .define("PLAIN_MASK", !params_.surface_aware)
        .set("u_divisor", params_.mask_divisor)
        .set("u_per_pixel", 1.0 / params_.mask_divisor)
        .set("u_mask_to_uv", 1.0F / vec2(glm::max(masks_[0].size(), 1)))
        .set("u_kernel_scale", params_.kernel_scale);
  }

  void draw_mask(const Frame& frame) const {
    pass(frame, "blocker_search", "penumbra_mask/search.frag").draw_into(masks_[0]);
    for (int axis = 0; axis < 2 && params_.blur > 0; ++axis) {
      pass(frame, "mask_blur", "penumbra_mask/blur.frag")
          .read("u_mask", masks_[axis])
          .set("u_axis", ivec2(1 - axis, axis))
          .set("u_radius", params_.blur)
          .draw_into(masks_[1 - axis]);
    }
  }

  Pass with_blockers(const Frame& frame, const char* name, const char* shader) const {
    if (!masks_[0])
      return pass(frame, name, shader).define("MIN_FILTER").read("u_min_map", min_map_.texture());
    return pass(frame, name, shader).read("u_mask", masks_[0]);
  }

  Params params_;
  Checkerboard checkerboard_;
  std::array<gl::Texture, 2> masks_;  // The first holds the result.
  std::optional<PixelMask> unsettled_;
  MinMap min_map_;
  const ShadowMap* map_ = nullptr;
};

const Registration<PenumbraMask> kRegistration({
    .name = "penumbra_mask",
    .summary =
        "PCSS that searches for blockers at a quarter of the width and height, and blurs what it finds.",
    .citation = "Sterna, \"Contact-hardening Soft Shadows Made Fast\", 2018",
    .lights = kAllLights,
    .views = {{"mask",
               "The penumbra's width, from none (black) to the widest possible (yellow); blue where a pixel "
               "searched for itself."}},
    .temporal_with = CheckerboardParams::is_temporal,
    .leagues = {"soft"},
});

}  // namespace
}  // namespace shadowlab
