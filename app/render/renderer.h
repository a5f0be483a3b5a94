// The frame loop: scene at a time -> levels of detail -> G-buffer -> visibility per light -> shading.
#pragma once

#include <deque>
#include <memory>
#include <string>
#include <vector>

#include "gl/lookup_counter.h"
#include "measure/frame_stats.h"
#include "render/kept_gbuffers.h"
#include "render/map_images.h"
#include "render/pixel_counts.h"
#include "scene/surface_sample.h"
#include "technique/frame_resources.h"
#include "technique/registry.h"

namespace shadowlab {

// What a renderer counts beside the time. Each level adds work for the GPU.
enum class Counts {
  kNothing,
  kFreshPixels,  // Between frames.
  kLookups,      // Those too. The technique's shaders are slower, and each frame waits for the GPU.
};

// One technique on one scene at one size. Renderers share nothing that a frame changes.
class Renderer {
 public:
  // With a clock, or once told what to count, it keeps FrameStats for take_stats(). Throws InputError if the
  // technique does not handle one of the scene's lights.
  Renderer(Device& device, const GpuScene& scene, TechniqueSpec spec, ivec2 size,
           gl::Clock clock = gl::Clock::kNone);
  Renderer(const Renderer&) = delete;  // Its parts keep its address.
  Renderer& operator=(const Renderer&) = delete;

  void count(Counts counts);
  // From now on, frames that `kept` has are not drawn again, where nothing but the time decides them.
  void share_gbuffers(KeptGBuffers& kept) { kept_gbuffers_ = &kept; }
  // Without it, a frame has its visibility and leaves its history, but has no picture.
  void shade(bool on) { shades_ = on; }
  gl::Clock clock() const { return clock_; }

  void render(double time);
  // Draws frames `from` to `last` from a fresh start, leaving out those that cannot affect the last.
  // With `needs_motion`, the one before it is never left out.
  void render_through(int last, bool needs_motion = false, const std::function<void()>& on_frame = {},
                      int from = 0);
  int first_needed(int last, bool needs_motion, int from) const;
  // A frame's maps are fitted to what so many frames before it showed. In place of render(), look_at() does
  // only as much of such a frame as that needs.
  int fit_lag() const;
  void look_at(double time);
  // The next frame is fitted to what it shows itself, which waits for the GPU. For one that none may follow.
  void fit_at_once() { frame_.surveys_at_once = true; }
  // On the last frame's maps; see maps/map_advice.h. Unless told to keep it, render() prints each kind once.
  std::vector<Advice> advice() const;
  void keep_advice() { gives_advice_ = false; }
  // The next frame uses nothing from earlier ones: no history and no kept shadow map.
  void reset();

  // Of the frames that the GPU has finished, oldest first; with `wait`, of all frames drawn but the last
  // `in_flight`, which keep the GPU busy meanwhile.
  std::vector<FrameStats> take_stats(bool wait, std::size_t in_flight = 0);
  // Textures and buffers that the technique has caused, its shadow maps and trees included.
  std::int64_t technique_bytes() const { return technique_bytes_; }

  const TechniqueSpec& spec() const { return spec_; }
  const Snapshot& snapshot() const { return frame_.state.now; }
  int age() const { return frame_.state.age; }  // Frames since a reset or a camera cut.
  const Viewport& viewport() const { return frame_.state.viewport; }

  // Of the last frame. The texture includes the viewport's margin, and lasts until the next call.
  const gl::Texture& view(const std::string& name, std::size_t light = 0);
  const gl::Texture& visibility(std::size_t light = 0) const { return opaque_.visibility[light]; }
  // These wait for the GPU, and leave the margin out.
  ColorImage read_image(const std::string& view_name = "shaded", std::size_t light = 0);
  Image<float> read_visibility(std::size_t light = 0) const;
  // Above 0 where the shadow drew on history, and below 0 where it needed neither that nor work.
  Image<float> read_reuse(std::size_t light = 0) const;
  float read_visibility_at(ivec2 pixel, std::size_t light) const;
  Image<SurfaceSample> read_surfaces() const { return frame_.gbuffer.download(viewport().margin); }
  Image<std::uint32_t> read_objects() const { return frame_.gbuffer.download_objects(viewport().margin); }
  // Whether the technique has drawn a shadow map for every light. The next two need that.
  bool has_maps() const;
  std::vector<MapImage> read_map(std::size_t light) { return read_map_images(frame_, *frame_.maps[light]); }
  Image<float> read_blockers(std::size_t light) {
    return read_blocker_distances(frame_, *frame_.maps[light]);
  }

  // Shades the last frame again, with this visibility for each light in place of the technique's.
  void shade_with(const std::vector<Image<float>>& visibility);

 private:
  struct Pending {
    FrameStats stats;
    FreshPixels fresh;
  };

  // The shadows on one G-buffer: a technique and its output for each light.
  struct Layer {
    std::vector<std::shared_ptr<Technique>> techniques;
    std::vector<gl::Texture> visibility;
  };

  void advance(double time);
  void draw_surfaces();
  void add_techniques(Layer& layer) const;
  void shadow(Layer& layer, const GBuffer& gbuffer);
  void set_stage(Timeline::Stage stage);
  void draw(double time);
  void give_advice() const;
  void keep_stats(bool had_setup);
  // Only where the caller waits for the GPU anyway.
  void require_finished_rays() const;

  const GpuScene& scene_;
  TechniqueSpec spec_;
  gl::Clock clock_;
  bool keeps_stats_;
  bool gives_advice_ = true;
  bool shades_ = true;
  Counts counts_ = Counts::kFreshPixels;
  KeptGBuffers* kept_gbuffers_ = nullptr;
  KeptGBuffers::Moment moment_;
  std::optional<gl::LookupCounter> lookups_;
  FrameResources frame_;
  std::unique_ptr<LodTechnique> lod_;  // With none, levels switch at once.
  LodSelector selector_;
  Layer opaque_;
  Layer translucent_;
  gl::Texture shaded_;
  gl::Texture debug_view_;
  std::int64_t technique_bytes_ = 0;
  std::deque<Pending> pending_;
};

}  // namespace shadowlab
