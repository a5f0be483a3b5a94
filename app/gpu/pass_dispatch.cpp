// The part of Pass that runs a compute shader.
#include "base/error.h"
#include "gpu/device.h"
#include "gpu/pass.h"
#include "gpu/tile_list.h"

namespace shadowlab {

Pass& Pass::write(const TileList& tiles) {
  tiles.start(*this);
  return *this;
}

void Pass::dispatch(ivec2 size) {
  constexpr int kMostGroups = 65535;  // Along an axis, on every driver.
  require_stage(true);
  const TimedScope scope(timeline_, name_);
  set("u_first_row", 0).prepare({}, 0);
  const ivec2 group(bound_program_->group_size());
  const ivec2 groups = (size + group - 1) / group;
  if (std::min(size.x, size.y) < 0 || std::max(groups.x, groups.y) > kMostGroups)
    throw Error("pass \"{}\" has {}x{} work groups; each side has from 0 to {}", name_, groups.x, groups.y,
                kMostGroups);
  if (groups.x == 0) return;

  // Only this_pixel() knows where a batch starts.
  const auto first_row = bound_program_->uniforms().find("u_first_row");
  if (first_row == bound_program_->uniforms().end()) {
    if (is_batched_) timeline_.guard().admit(std::int64_t{size.x} * size.y);
    return glDispatchCompute(groups.x, groups.y, 1);
  }
  in_stretches(groups.y, groups.x * group.x * group.y, [&](int first, int count) {
    bound_program_->set(first_row->second, first * group.y);
    glDispatchCompute(groups.x, count, 1);
  });
}

void Pass::dispatch(const TileList& tiles) {
  require_stage(true);
  const TimedScope scope(timeline_, name_);
  define("OVER_TILES").read("ListedTiles", tiles.buffer()).set("u_first_tile", 0);
  prepare(gl::Uses().add(tiles.buffer().use_times(), GL_COMMAND_BARRIER_BIT), 0);
  const auto first_tile = bound_program_->uniforms().find("u_first_tile");
  if (bound_program_->group_size() != glm::ivec3(TileList::kEdge, TileList::kEdge, 1) ||
      first_tile == bound_program_->uniforms().end()) {
    throw Error(
        "pass \"{0}\" runs over tiles, so {1} must have work groups of {2}x{2}, and call this_pixel()", name_,
        program_.fragment, TileList::kEdge);
  }
  glBindBuffer(GL_DISPATCH_INDIRECT_BUFFER, tiles.buffer().name());
  for (int batch = 0; batch < tiles.batches(); ++batch) {
    bound_program_->set(first_tile->second, tiles.first_word_of(batch));
    if (is_batched_) timeline_.guard().admit(kBatchPixels);
    glDispatchComputeIndirect(TileList::command_offset(batch));
  }
}

}  // namespace shadowlab
