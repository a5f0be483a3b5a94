// Soft shadow mapping by backprojection: each cell of the map is a patch that hides a part of the light.
#include <bit>

#include "maps/map_layer.h"
#include "technique/technique.h"

namespace shadowlab {
namespace {

class Backprojection final : public Technique {
 public:
  enum class Gaps { kJoin, kExtend, kLeave };

  struct Params {
    int kernel_cells = 12;
    int refinements = 2;
    Gaps gaps = Gaps::kJoin;
    bool coverage = true;
    double min_radius = 0.5;
    bool bounds = true;
    MapParams map;

    void declare(ParamList& list) {
      list.integer("kernel_cells", kernel_cells, 2, 128,
                   "The most cells across a pixel's kernel. A wider one takes a coarser level of the map.")
          .effort({3, 4, 6, 8, 16, 24, 32});
      list.integer("refinements", refinements, 0, 8,
                   "Times that the kernel is narrowed to the highest caster in it, by the hierarchy.")
          .search({1, 3});
      list.choice("gaps", gaps, {"join", "extend", "leave"},
                  "Between neighbouring patches: share one border, which also trims overlaps; extend across "
                  "gaps, as in the paper; or neither.")
          .search_choices({"join", "extend"});
      list.flag("coverage", coverage,
                "Count a coarse cell by the share of it that casters fill, not wholly.");
      list.real("min_radius", min_radius, 0.01, 64, "The least radius of a penumbra, in texels.")
          .search({0.25, 1});
      list.flag("bounds", bounds,
                "Start from the casters near each pixel, and skip it where the map is all lit or dark. The "
                "map is reduced whenever it is drawn.")
          .search();
      map.declare_without_tests(list);
    }
  };

  explicit Backprojection(const Params& params)
      : params_(params), edge_(static_cast<int>(std::bit_ceil(static_cast<unsigned>(params.map.size)))) {}

  void render(const Frame& frame, const gl::Texture& visibility) override {
    lookup(frame).draw_into(visibility);
  }

  void draw_view(const std::string& /*name*/, const Frame& frame, const gl::Texture& color) override {
    lookup(frame).define("SHOW_LEVELS").draw_into(color);
  }

 private:
  // As glsl/backprojection/hierarchy.glsl lays the levels out.
  ivec2 corner_of(int level) const {
    return level == 0 ? ivec2(0) : ivec2(edge_, edge_ - (2 * edge_ >> level));
  }

  void build(const Frame& frame, const MapLayer& source, const gl::Texture& target) const {
    const TimedScope scope = frame.scope("hierarchy");
    frame.pass("finest", "backprojection/level.frag")
        .define("FROM_MAP")
        .define("MAP_PERSPECTIVE", source.fitted().projection.perspective)
        .read(source.stored("u_finer"))
        .inset(ivec2(0), {edge_ / 2, 0})
        .draw_into(target);
    // A pass may not read the image that it draws.
    for (int level = 1; edge_ >> level > 0; ++level) {
      const ivec2 size(edge_ >> level);
      frame.pass("level", "backprojection/level.frag")
          .read("u_finer", target)
          .set("u_corner", vec2(corner_of(level - 1)))
          .inset(ivec2(0), scratch_.size() - size)
          .draw_into(scratch_);
      target.copy_from(scratch_, ivec2(0), corner_of(level), size);
    }
  }

  void update(const Frame& frame, const ShadowMap& map) {
    const auto count = static_cast<int>(map.layers().size());
    if (!hierarchy_) {
      hierarchy_ = gl::Texture::array({edge_ + edge_ / 2, edge_}, GL_RGBA32F, count);
      scratch_ = gl::Texture(ivec2(edge_ / 2), GL_RGBA32F);
      for (int i = 0; i < count; ++i) layers_.push_back(hierarchy_.layer_view(i));
      revisions_.resize(count);
    }
    for (int i = 0; i < count; ++i) {
      const MapLayer& source = map.layers()[i];
      if (!source.fitted().casters.empty() &&
          std::exchange(revisions_[i], source.revision()) != source.revision())
        build(frame, source, layers_[i]);
    }
  }

  Pass lookup(const Frame& frame) {
    const ShadowMap& map = frame.shadow_map(
        params_.map, {.soft = true, .margin = params_.min_radius + 1, .bounds = params_.bounds});
    update(frame, map);
    Pass pass = frame.pass("backproject", "backprojection/lookup.frag");
    pass.read(frame.gbuffer())
        .read(map)
        .define("JOINS", params_.gaps == Gaps::kJoin)
        .define("EXTENDS", params_.gaps == Gaps::kExtend)
        .define("COVERAGE", params_.coverage)
        .read("u_hierarchy", hierarchy_)
        .set("u_edge", 1.0 * edge_)
        .set("u_kernel_cells", 1.0 * params_.kernel_cells)
        .set("u_refinements", params_.refinements)
        .set("u_min_radius", params_.min_radius)
        .in_batches();
    return pass;
  }

  Params params_;
  int edge_;               // Of the finest level: a power of two.
  gl::Texture hierarchy_;  // An image for each layer, with all its levels.
  std::vector<gl::Texture> layers_;
  gl::Texture scratch_;
  std::vector<std::uint64_t> revisions_;
};

const Registration<Backprojection> kRegistration({
    .name = "backprojection",
    .summary = "Projects the map's texels back onto the light, and adds up the area that they hide.",
    .citation = "Guennebaud, Barthe and Paulin, \"Real-time Soft Shadow Mapping by Backprojection\", 2006",
    .lights = kAllLights,
    .views = {{"levels",
               "The level that a pixel reads, from blue for the finest to red for 64 texels; white and black "
               "where it reads none."}},
    .leagues = {"soft"},
});

}  // namespace
}  // namespace shadowlab
