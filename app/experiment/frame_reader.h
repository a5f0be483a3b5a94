// All the buffers of any frame of one technique on one scene. docs/python.md says what each holds.
#pragma once

#include "experiment/playhead.h"

namespace shadowlab {

// Each function draws the frame unless it is the last that was asked for, and waits for the GPU.
class FrameReader {
 public:
  template <class Pixel>
  using PerLight = std::vector<Image<Pixel>>;

  // Keeps the references. History begins at the frame `from`. Throws InputError.
  FrameReader(Device& device, const GpuScene& scene, const TechniqueSpec& spec, ivec2 size, gl::Clock clock,
              int from);

  std::optional<int> held_frame() const { return own_.frame(); }

  PerLight<float> visibility(int frame);
  ColorImage image(int frame, const std::string& view = "shaded") { return own_.at(frame).read_image(view); }
  Image<float> depth(int frame);
  Image<vec3> normals(int frame);
  Image<vec3> positions(int frame);
  Image<vec2> motion(int frame);
  Image<std::uint32_t> object_ids(int frame) { return own_.at(frame).read_objects(); }
  PerLight<std::uint8_t> scored(int frame);
  // From the technique's own maps; if it has none, from those that pcss would draw.
  std::vector<std::vector<MapImage>> shadow_maps(int frame);
  PerLight<float> blocker_distance(int frame);
  PerLight<float> truth(int frame, int samples);

  // As the frame was timed when it was drawn.
  FrameStats stats(int frame);
  // The same; but if that compiled or allocated, it is drawn again.
  FrameStats warm_stats(int frame);

 private:
  const Image<SurfaceSample>& surfaces(int frame);
  Renderer& with_maps(int frame);
  template <class Read>
  auto for_each_light(Read read) const;

  Device& device_;
  const GpuScene& scene_;
  ivec2 size_;
  Playhead own_;
  std::optional<Playhead> mapped_;
  std::optional<Renderer> truth_;
  std::pair<int, Image<SurfaceSample>> surfaces_{-1, {}};
};

}  // namespace shadowlab
