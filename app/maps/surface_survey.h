// Reduces the G-buffer on the GPU, and hands the result to the CPU's fit a few frames later, so that neither
// waits for the other (Lauritzen, Salvi and Lefohn, "Sample Distribution Shadow Maps", 2011). What has come
// into view meanwhile is found by rays on the CPU.
#pragma once

#include <deque>
#include <memory>
#include <optional>

#include "gl/readback.h"
#include "gpu/gbuffer.h"
#include "gpu/gpu_scene.h"
#include "maps/ray_caster.h"
#include "maps/seen_surfaces.h"

namespace shadowlab {

class SurfaceSurvey {
 public:
  // A frame uses the reduction of so many frames before it, or of the last frame with no past if that is
  // later. It is the same on every driver, so that images do not depend on the GPU's speed.
  static constexpr int kLag = 2;

  SurfaceSurvey(const GpuScene& scene, FrameState& state);

  // Between frames: waits for the reduction that the next frame will use, unless that is a cut.
  void await_next();
  // Sets the state's `seen`. With `at_once` it waits for this frame's own reduction.
  void update(Timeline& timeline, std::span<const GBuffer* const> gbuffers, bool at_once);

 private:
  struct Reduction {
    SeenTiles seen;
    Image<std::uint8_t> suspects;           // The tiles that may have changed since.
    const gl::Readback* pending = nullptr;  // Until its tiles have been read.
  };

  std::shared_ptr<Reduction> reduce(Timeline& timeline, std::span<const GBuffer* const> gbuffers);
  void read(Reduction& reduction, bool has_past);
  // Adds the tiles in which this frame may show what the last did not.
  void mark_changes(Image<std::uint8_t>& suspects, bool is_same_view) const;

  const GpuScene& scene_;
  FrameState& state_;
  RayCaster rays_;
  gl::Texture blocks_;
  int tile_blocks_;  // Along an edge.
  ivec2 tiles_;
  gl::StorageBuffer buffer_;
  std::deque<gl::Readback> readbacks_;
  std::size_t started_ = 0;
  std::deque<std::shared_ptr<Reduction>> recent_;  // One a frame, oldest first.
  std::uint64_t updated_at_ = 0;
  std::shared_ptr<const SeenSurfaces> surfaces_;
  std::shared_ptr<Reduction> settled_on_;  // Their source, if nothing has changed since that.
  // The last first frame. A timed run starts with the frame that its warm-up did, and so never waits.
  std::optional<std::pair<Snapshot, SeenTiles>> first_;
};

}  // namespace shadowlab
