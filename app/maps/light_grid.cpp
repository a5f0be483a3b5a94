#include "maps/light_grid.h"

#include <algorithm>

#include "base/limits.h"
#include "gpu/gbuffer.h"
#include "maps/grid_moving.h"
#include "maps/grid_still.h"
#include "maps/map_advice.h"
#include "maps/near_plane.h"

namespace shadowlab {
namespace {

// A caster counts as moving for so long, so that one that pauses does not have the maps drawn again.
constexpr int kFramesToRest = 32;

// A light that is seen through the edge of a cube's face covers so much more of that face's plane.
Light light_of_layer(const MapLayout& layout, int layer) {
  Light light = layout.light_of(layer);
  if (layout.is_cube()) light.radius *= std::numbers::sqrt2;
  return light;
}

}  // namespace

void GridParams::declare(ParamList& list) {
  list.integer("grid", grid, 1, 16, "The most maps of the still casters along each side of the light.")
      .effort({1, 2, 3, 4});
  list.integer("triangle_budget", triangle_budget, 0, 2'000'000'000,
               "The grid is made smaller until its maps hold no more triangles than this.")
      .search({500000, 6000000});
  list.integer("memory_budget", memory_budget, 0, 16384,
               "Likewise, until its maps take no more megabytes than this.");
  list.integer("fill_frames", fill_frames, 1, 256, "The most frames over which the grid is drawn.");
  list.flag("bounds", bounds,
            "Settle wholly lit and dark pixels by one lookup, and narrow the others' search.");
  list.flag("split", split,
            "Keep still casters apart from moving ones. Without it, one mover makes all count as moving.");
  list.integer("map_size", map_size, 16, limits::kImageEdge, "Edge of each shadow map, in texels.")
      .effort(kMapSizesToSearch);
  declare_near(near, list);
  cascades.declare(list);
  contact.declare(list);
}

struct LightGrid::Maps {
  grid::StillCasters still;
  grid::MovingCasters moving;
};

LightGrid::LightGrid(const FrameState& state, std::size_t light, const GridParams& params)
    : state_(state),
      light_(light),
      params_(params),
      splits_cone_(state.now.lights[light].has_wide_cone()),
      near_plane_(std::make_unique<NearPlane>(params.near)) {
  const int count = layout().layers();
  layers_.reserve(count);
  for (int i = 0; i < count; ++i) layers_.push_back({{params, count}, {params.map_size, params.bounds}});
}

LightGrid::~LightGrid() = default;

MapLayout LightGrid::layout() const {
  return {state_, light_, params_.cascades, splits_cone_};
}

std::vector<Advice> LightGrid::advice() const {
  return advice_on_texels(texel_pixels_, params_.map_size, layout());
}

int LightGrid::layers() const {
  return static_cast<int>(layers_.size());
}

bool LightGrid::has_still_casters() const {
  return std::ranges::any_of(layers_, [](const Maps& maps) { return maps.still.casts(); });
}

std::int64_t LightGrid::update(Timeline& timeline, Geometry& geometry) {
  if (std::exchange(updated_at_, state_.serial) == state_.serial) return 0;
  const std::uint64_t epoch = state_.serial - state_.light_age[light_];
  const MapLayout layout = this->layout();
  const double near_before = near_;
  {
    const TimedScope scope(timeline, "shadow_map");
    near_ = near_plane_->distance(state_, layout);
  }
  const bool has_past = std::exchange(epoch_, epoch) == epoch && near_ == near_before;
  const Light& light = state_.now.lights[light_];
  const bool all_move = state_.light_moved[light_] || (!params_.split && state_.any_part_moved);
  std::int64_t triangles = 0;
  change_ = Change::kNone;
  texel_pixels_.clear();
  for (int i = 0; i < layers(); ++i) {
    const bool is_square = light.type == LightType::kRect || layout.is_cube();
    const grid::Layer layer{timeline, geometry, state_, light_of_layer(layout, i), is_square, triangles};
    std::optional<grid::Survey> survey;
    {
      const TimedScope scope(timeline, "shadow_map");
      MapRegion region = layout.region_of(i);
      region.is_cube_face = false;  // Its light is wide enough already.
      region.near = near_;
      survey.emplace(state_, kFramesToRest, layer.light, all_move, params_.map_size, region);
    }
    std::ranges::copy(survey->texel_pixels, std::back_inserter(texel_pixels_));
    if (!has_past) layers_[i].still.forget();
    layers_[i].moving.update(layer, *survey);
    change_ = std::max(change_, layers_[i].still.update(layer, *survey));
  }
  return triangles;
}

void LightGrid::bind(Pass& pass, int layer) const {
  const auto& [still, moving] = layers_[layer];
  const MapLayout layout = this->layout();
  const Light& light = layout.light();
  const Light face = light_of_layer(layout, layer);
  const grid::Volume& base = still.casts()    ? still.maps().volume()
                             : moving.casts() ? moving.volume()
                                              : grid::Volume::bare(face);
  const dmat4 from_view = base.from_world() * state_.now.camera.to_world();
  pass.read(still)
      .define("MAP_PERSPECTIVE", base.perspective)
      .define("LIGHT_IS_RECT", light.type == LightType::kRect)
      .define("LIGHT_IS_SPHERE", light.type == LightType::kPoint)
      .define("NO_BOUNDS", !params_.bounds)
      .set("u_view_to_volume", mat4(from_view))
      .set("u_plane_to_volume", mat4(glm::transpose(glm::inverse(from_view))))
      .set("u_window", vec4(base.window.size(), base.window.min))
      .set("u_cone", vec2(base.cone))
      .set("u_uv_per_unit", base.uv_per_unit)
      .set("u_texel", 1.0 / params_.map_size);
  moving.bind(pass, base);
  if (!layout.is_cube() || !light.has_cone()) return;
  const dmat3 axes = glm::transpose(face.axes()) * light.axes();
  const dvec2 share = face.radius > 0 ? light.half_extent() / face.radius : dvec2(0);
  pass.define("LIGHT_IS_ASKEW")
      .set("u_light_x", vec3(axes[0] * share.x))
      .set("u_light_y", vec3(axes[1] * share.y));
}

void LightGrid::mark_layers(Timeline& timeline, const GBuffer& gbuffer, const PixelMask& mask) const {
  Pass(timeline, "layers", "core/grid_layers.frag")
      .read(gbuffer)
      .read(layout())
      .mark_regions(mask)
      .draw_into();
}

}  // namespace shadowlab
