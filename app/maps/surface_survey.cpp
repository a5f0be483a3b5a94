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
  return std::make_shared<Reduction>(Reduction{
      {state_.now.camera, kBlockEdge * tile_blocks_, Image<SeenTile>({tiles_.x, rows})}, &readback});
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

void SurfaceSurvey::update(Timeline& timeline, std::span<const GBuffer* const> gbuffers, bool at_once) {
  const TimedScope scope(timeline, "receivers");
  const bool follows = std::exchange(updated_at_, state_.serial) + 1 == state_.serial && state_.age > 0;
  if (!follows || at_once) recent_.clear();
  const Camera& camera = state_.now.camera;
  const bool is_same_view = !state_.camera_moved && camera.near == state_.before.camera.near &&
                            camera.far == state_.before.camera.far;
  const bool is_same_image = !recent_.empty() && is_same_view && !state_.any_part_moved;
  recent_.push_back(is_same_image ? recent_.back() : reduce(timeline, gbuffers));
  if (std::ssize(recent_) > kLag + 1) recent_.pop_front();

  read(*recent_.front(), !state_.is_first);
  const bool is_settled = recent_.front() == recent_.back();
  if (std::exchange(settled_on_, is_settled ? recent_.front() : nullptr) != recent_.front() || !is_settled) {
    auto surfaces = std::make_shared<SeenSurfaces>(recent_.front()->seen, state_, recent_.size() - 1);
    surfaces->pieces_of = [&scene = scene_](const Part& part) -> MeshPieces& {
      std::shared_ptr<MeshPieces>& pieces = scene.surface(scene.index_of(part)).pieces;
      if (!pieces) pieces = std::make_shared<MeshPieces>(*part.mesh, [] { ++gl::setup_events(); });
      return *pieces;
    };
    surfaces_ = std::move(surfaces);
  }
  state_.seen = surfaces_;
}

}  // namespace shadowlab
