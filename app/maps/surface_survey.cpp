#include "maps/surface_survey.h"

#include <cstring>

#include "gpu/timed_scope.h"
#include "maps/mesh_pieces.h"

namespace shadowlab {
namespace {

constexpr int kBlockEdge = 8;  // As in glsl/core/seen_blocks.frag.
constexpr int kMostTilesAcross = 40;
constexpr int kMostGBuffers = 2;

ivec2 cover(ivec2 size, int edge) {
  return (size + edge - 1) / edge;
}

}  // namespace

SurfaceSurvey::SurfaceSurvey(const GpuScene& scene, FrameState& state)
    : scene_(scene),
      state_(state),
      rays_(scene, state),
      blocks_(cover(state.viewport.size(), kBlockEdge), GL_RGBA32UI),
      tile_blocks_(cover(ivec2(std::max(blocks_.size().x, blocks_.size().y)), kMostTilesAcross).x),
      tiles_(cover(blocks_.size(), tile_blocks_)),
      buffer_(sizeof(SeenTile) * kMostGBuffers * tiles_.x * tiles_.y) {
  for (int i = 0; i <= kLag; ++i) readbacks_.emplace_back(buffer_.bytes());
}

std::shared_ptr<SurfaceSurvey::Reduction> SurfaceSurvey::reduce(Timeline& timeline,
                                                                std::span<const GBuffer* const> gbuffers) {
  int rows = 0;
  for (const GBuffer* gbuffer : gbuffers) {
    Pass(timeline, "blocks", "core/seen_blocks.frag").read(*gbuffer).draw_into(blocks_);
    Pass(timeline, "tiles", "core/seen_tiles.comp")
        .read(*gbuffer)
        .read("u_blocks", blocks_)
        .write("Tiles", buffer_)
        .set("u_tile_blocks", tile_blocks_)
        .set("u_tiles", tiles_)
        .set("u_first_index", rows * tiles_.x)
        .dispatch(tiles_);
    rows += tiles_.y;
  }
  gl::Readback& readback = readbacks_[started_++ % readbacks_.size()];
  readback.start(buffer_);
  return std::make_shared<Reduction>(
      Reduction{{state_.now.camera, kBlockEdge * tile_blocks_, Image<SeenTile>({tiles_.x, rows})},
                Image<std::uint8_t>(tiles_),
                &readback});
}

void SurfaceSurvey::read(Reduction& reduction, bool has_past) {
  const gl::Readback* pending = std::exchange(reduction.pending, nullptr);
  if (pending == nullptr) return;
  if (!has_past && first_ && first_->first.same_as(state_.now)) {
    reduction.seen = first_->second;
    return;
  }
  std::vector<SeenTile>& tiles = reduction.seen.tiles.pixels;
  std::memcpy(tiles.data(), pending->finish().data(), tiles.size() * sizeof(SeenTile));
  if (!has_past) first_.emplace(state_.now, reduction.seen);
}

void SurfaceSurvey::mark_changes(Image<std::uint8_t>& suspects, bool is_same_view) const {
  if (!is_same_view) {
    std::ranges::fill(suspects.pixels, 1);
    return;
  }
  const Camera& camera = state_.now.camera;
  const dmat4 to_view = camera.from_world();
  const dvec2 half = state_.viewport.half_extent(camera);
  const dvec2 half_tiles = dvec2(state_.viewport.size()) / (2.0 * kBlockEdge * tile_blocks_);
  const auto mark = [&](const Part& part) {
    const Box box = transform_box(to_view, part.bounds);
    if (box.max.z < camera.near) return;
    Rect tiles;
    for (const dvec3& corner : corners(box))
      tiles.add((dvec2(corner) / (camera.spread(std::max(corner.z, camera.near)) * half) + 1.0) * half_tiles);
    const ivec2 first(glm::clamp(tiles.min, dvec2(0), dvec2(tiles_)));
    const ivec2 end(glm::clamp(tiles.max + 1.0, dvec2(0), dvec2(tiles_)));
    for (int y = first.y; y < end.y; ++y) {
      for (int x = first.x; x < end.x; ++x) suspects.at(x, y) = 1;
    }
  };
  for (const Part& part : state_.before.parts) {
    if (part.is_fixed) continue;
    const auto now = std::ranges::lower_bound(state_.now.parts, part.key, {}, &Part::key);
    if (now == state_.now.parts.end() || now->key != part.key || state_.moved(now - state_.now.parts.begin()))
      mark(part);
  }
  for (const std::uint32_t part : state_.visible) {
    if (state_.moved(part)) mark(state_.now.parts[part]);
  }
}

void SurfaceSurvey::await_next() {
  if (std::ssize(recent_) > kLag) read(*recent_[1], true);
}

void SurfaceSurvey::update(Timeline& timeline, std::span<const GBuffer* const> gbuffers, bool at_once) {
  const TimedScope scope(timeline, "receivers");
  const bool follows = std::exchange(updated_at_, state_.serial) + 1 == state_.serial && state_.age > 0;
  if (!follows || at_once) recent_.clear();
  const Camera& camera = state_.now.camera;
  const bool is_same_view = !state_.camera_moved && camera.near == state_.before.camera.near &&
                            camera.far == state_.before.camera.far;
  const bool is_same_image = !recent_.empty() && is_same_view && !state_.any_part_moved;
  if (std::ssize(recent_) > kLag) recent_.pop_front();
  for (const std::shared_ptr<Reduction>& earlier : recent_) {
    if (!is_same_image) mark_changes(earlier->suspects, !state_.camera_moved);
  }
  recent_.push_back(is_same_image ? recent_.back() : reduce(timeline, gbuffers));

  if (recent_.front()->pending != nullptr)
    timeline.leave_untimed("receivers", [&] { read(*recent_.front(), !state_.is_first); });
  const bool is_settled = recent_.front() == recent_.back();
  if (std::exchange(settled_on_, is_settled ? recent_.front() : nullptr) != recent_.front() || !is_settled) {
    auto surfaces = std::make_shared<SeenSurfaces>(recent_.front()->seen, state_, recent_.size() - 1);
    surfaces->pieces_of = [&scene = scene_](const Part& part) -> MeshPieces& {
      std::shared_ptr<MeshPieces>& pieces = scene.surface(scene.index_of(part)).pieces;
      if (!pieces) pieces = std::make_shared<MeshPieces>(*part.mesh, [] { ++gl::setup_events(); });
      return *pieces;
    };
    surfaces->rays = &rays_;
    if (!is_settled) surfaces->add_uncovered(state_, recent_.front()->suspects);
    surfaces_ = std::move(surfaces);
  }
  state_.seen = surfaces_;
}

}  // namespace shadowlab
