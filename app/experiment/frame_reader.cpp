#include "experiment/frame_reader.h"

#include "experiment/truth.h"
#include "measure/metrics.h"

namespace shadowlab {

FrameReader::FrameReader(Device& device, const GpuScene& scene, const TechniqueSpec& spec, ivec2 size,
                         gl::Clock clock, int from)
    : device_(device), scene_(scene), size_(size), own_(device, scene, spec, size, clock, from) {
  own_.renderer().count(Counts::kNothing);
}

template <class Read>
auto FrameReader::for_each_light(Read read) const {
  std::vector<decltype(read(0))> all;
  for (std::size_t light = 0; light < scene_.scene().lights.size(); ++light) all.push_back(read(light));
  return all;
}

const Image<SurfaceSample>& FrameReader::surfaces(int frame) {
  const Renderer& renderer = own_.at(frame);
  if (surfaces_.first != frame) surfaces_ = {frame, renderer.read_surfaces()};
  return surfaces_.second;
}

FrameReader::PerLight<float> FrameReader::visibility(int frame) {
  return for_each_light([&](std::size_t light) { return own_.at(frame).read_visibility(light); });
}

Image<float> FrameReader::depth(int frame) {
  // The renderer slides an orthographic camera along its axis.
  const Camera& drawn = own_.at(frame).snapshot().camera;
  const dvec3 placed = scene_.scene().camera.at(scene_.scene().time_of(frame)).position;
  const auto slide = static_cast<float>(glm::dot(drawn.position - placed, drawn.axes()[2]));
  return map_pixels(surfaces(frame), [&](const SurfaceSample& sample) {
    return sample.exists() ? sample.view_position.z + slide : 0;
  });
}

Image<vec3> FrameReader::normals(int frame) {
  const mat3 to_world(own_.at(frame).snapshot().camera.axes());
  return map_pixels(surfaces(frame), [&](const SurfaceSample& sample) {
    return sample.exists() ? to_world * sample.view_normal : vec3(0);
  });
}

Image<vec3> FrameReader::positions(int frame) {
  const dmat4 to_world = own_.at(frame).snapshot().camera.to_world();
  return map_pixels(surfaces(frame), [&](const SurfaceSample& sample) {
    return sample.exists() ? vec3(transform_point(to_world, sample.view_position)) : vec3(0);
  });
}

Image<vec2> FrameReader::motion(int frame) {
  return map_pixels(surfaces(frame), [](const SurfaceSample& sample) { return sample.motion * vec2(1, -1); });
}

FrameReader::PerLight<std::uint8_t> FrameReader::scored(int frame) {
  const Snapshot& scene = own_.at(frame).snapshot();
  return for_each_light([&](std::size_t light) {
    return map_pixels(unshadowed_light(surfaces(frame), scene.camera, scene.lights[light]),
                      [](float given) -> std::uint8_t { return given > 0 ? 1 : 0; });
  });
}

Renderer& FrameReader::with_maps(int frame) {
  if (!mapped_) {
    if (own_.at(frame).has_maps()) return own_.renderer();
    mapped_.emplace(device_, scene_, TechniqueSpec::parse("pcss:blocker_samples=1,filter_samples=1"), size_,
                    gl::Clock::kNone, own_.from());
    mapped_->renderer().keep_advice();
  }
  return mapped_->at(frame);
}

std::vector<std::vector<MapImage>> FrameReader::shadow_maps(int frame) {
  return for_each_light([&](std::size_t light) { return with_maps(frame).read_map(light); });
}

FrameReader::PerLight<float> FrameReader::blocker_distance(int frame) {
  return for_each_light([&](std::size_t light) { return with_maps(frame).read_blockers(light); });
}

FrameReader::PerLight<float> FrameReader::truth(int frame, int samples) {
  const TechniqueSpec spec = truth_spec(samples);
  if (!truth_ || truth_->spec() != spec) truth_.emplace(device_, scene_, spec, size_);
  truth_->render(scene_.scene().time_of(frame));
  return for_each_light([&](std::size_t light) { return truth_->read_visibility(light); });
}

FrameStats FrameReader::stats(int frame) {
  own_.at(frame);
  return own_.stats();
}

FrameStats FrameReader::warm_stats(int frame) {
  if (stats(frame).had_setup) own_.rewind();
  return stats(frame);
}

}  // namespace shadowlab
