// PCSS's three steps, each from a few lookups in a prefiltered map.
#include <optional>

#include "techniques/common/prefiltered.h"
#include "techniques/moment_soft/summed_tables.h"
#include "techniques/moment_soft/warp_mips.h"

namespace shadowlab {
namespace {

class MomentSoft final : public Technique {
 public:
  enum class Mode { kMoments, kVariance, kEvsm };

  struct Params {
    Mode mode = Mode::kMoments;
    int cell = 1;
    double min_radius = 0.5;
    double plane_bias = 0.1;
    double moment_bias = 6e-7;
    int subdivisions = 3;
    double exponent = 5.54;
    double leak_cut = 0;
    bool bounds = true;
    MapParams map;

    void declare(ParamList& list) {
      list.choice(
              "mode", mode, {"moments", "variance", "evsm"},
              "Four moments or two in summed-area tables, or Filament's mip-mapped exponential variance map.")
          .search();
      list.integer("cell", cell, 1, 4, "The width of the finest prefiltered cells, in texels.")
          .search({2, 4});
      list.real("min_radius", min_radius, 0.25, 64, "Least radius of the filter, in those cells.")
          .search({0.25, 1});
      list.real("plane_bias", plane_bias, 0, 4,
                "Depth bias, as a share of the rise of the receiver's plane across a filter.")
          .search({0, 0.25});
      list.real("moment_bias", moment_bias, 1e-7, 0.1,
                "How far four moments are moved against rounding; for two, the least variance.")
          .search({3e-7, 1e-5});
      list.integer("subdivisions", subdivisions, 1, 16,
                   "Parts along each edge of a box whose mean is behind the receiver, in the variance mode.");
      list.real("exponent", exponent, 0.1, 40, "Of both warps, in the evsm mode.");
      list.real("leak_cut", leak_cut, 0, 0.99,
                "Visibility below this becomes 0. It hides leaks, and thickens shadows.")
          .search({0.02, 0.1});
      list.flag(
              "bounds", bounds,
              "Narrow each search to the casters near it, and skip it where the map is all lit or dark. The "
              "map is reduced whenever it is drawn.")
          .search();
      map.declare_without_tests(list);
    }
  };

  explicit MomentSoft(const Params& params) : params_(params) {}

  void render(const Frame& frame, const gl::Texture& visibility) override {
    lookup(frame).draw_into(visibility);
  }

  void draw_view(const std::string& /*name*/, const Frame& frame, const gl::Texture& color) override {
    lookup(frame).define("SHOW_WIDTHS").draw_into(color);
  }

 private:
  void prefilter(const Frame& frame, const ShadowMap& map) {
    const auto layers = static_cast<int>(map.layers().size());
    if (!mips_ && !tables_) {
      if (params_.mode == Mode::kEvsm) {
        mips_.emplace(params_.map.size, layers, params_.exponent, params_.cell);
      } else {
        tables_.emplace(params_.map.size, layers, params_.mode == Mode::kMoments ? 4 : 2, params_.cell);
      }
    }
    for (const int i : layers_.take_outdated(map)) {
      const MapLayer& source = map.layers()[i];
      const vec4 range = layers_.ranges()[i];
      mips_ ? mips_->build(frame, source, i, range) : tables_->build(frame, source, i, range);
    }
  }

  Pass lookup(const Frame& frame) {
    const double reach = (params_.min_radius + 1) * params_.cell;
    // Chebyshev's bound is tight only if what is not a blocker lies at the receiver's depth.
    const ShadowMap& map = frame.shadow_map(params_.map, {.soft = true,
                                                          .margin = reach,
                                                          .border = reach,
                                                          .with_floor = params_.mode != Mode::kMoments,
                                                          .bounds = params_.bounds});
    prefilter(frame, map);
    Pass pass = frame.pass("lookup", "moment_soft/lookup.frag");
    (mips_ ? pass.read(*mips_) : pass.read(*tables_))
        .read(frame.gbuffer())
        .read(map)
        .set_array("u_ranges", layers_.ranges())
        .set("u_min_radius", params_.min_radius * params_.cell)
        .set("u_plane_bias", params_.plane_bias)
        .set("u_moment_bias", params_.moment_bias)
        .set("u_subdivisions", 1.0 * params_.subdivisions)
        .set("u_leak_cut", params_.leak_cut);
    return pass;
  }

  Params params_;
  std::optional<SummedTables> tables_;
  std::optional<WarpMips> mips_;
  FilteredLayers layers_;
};

const Registration<MomentSoft> kRegistration({
    .name = "moment_soft",
    .summary = "Contact hardening from prefiltered moments, at a cost that the light's size does not raise.",
    .citation =
        "Peters, Münstermann, Wetzstein and Klein, \"Beyond Hard Shadows: Moment Shadow Maps for Single "
        "Scattering, Soft Shadows and Translucent Occluders\", 2016",
    .lights = kAllLights,
    .views = {{"widths",
               "The filter's radius, from blue for a texel to red for 256; white and black where the search "
               "settles it."}},
    .leagues = {"soft"},
});

}  // namespace
}  // namespace shadowlab
