#include "experiment/truth.h"

#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "base/error.h"
#include "measure/metrics.h"

namespace shadowlab {
namespace {

template <class Frame, class Function>
void for_each_image(Frame& frame, Function function) {
  for (auto& visibility : frame.visibility) function(visibility.pixels);
  function(frame.image.pixels);
  function(frame.motion.pixels);
}

}  // namespace

std::vector<int> frames_to_trace(const Config& config) {
  std::vector<int> frames;
  for (int frame = 0; config.reference && frame < config.frames; ++frame) {
    const bool next_is_scored = frame + 1 < config.frames && config.reference->scores(frame + 1);
    if (config.reference->scores(frame) || next_is_scored || (config.save.errors && config.save.wants(frame)))
      frames.push_back(frame);
  }
  return frames;
}

Truth::Truth(Device& device, const GpuScene& scene, const Config& config, ivec2 size,
             const fs::path& scratch_dir, const std::function<void()>& on_frame)
    : size_(size), lights_(scene.scene().lights.size()), scratch_dir_(scratch_dir) {
  if (!config.reference) return;
  const fs::path name = scratch_dir / fmt::format(".truth.{}", getpid());
  file_.open(name, std::ios::in | std::ios::out | std::ios::binary | std::ios::trunc);
  fs::remove(name);

  TechniqueSpec spec = TechniqueSpec::parse("reference:cache=true+lod_discrete:finest=true");
  LodSelector finest({.finest = true});
  spec.set("samples", std::to_string(config.reference->samples));
  Renderer renderer(device, scene, spec, size_);
  TruthFrame truth;
  Image<SurfaceSample> surfaces;
  std::streamoff offset = -1;
  bool is_stored_as_still = false;
  for (const int frame : frames_to_trace(config)) {
    const double time = scene.scene().time_of(frame);
    if (offset < 0 || !scene.scene().at(time, finest).same_as(renderer.snapshot())) {
      renderer.render(time);
      const Image<SurfaceSample> before = std::exchange(surfaces, renderer.read_surfaces());
      truth = {.image = renderer.read_image(),
               .motion = track_motion(surfaces, offset < 0 ? surfaces : before)};
      for (std::size_t light = 0; light < lights_; ++light) {
        truth.visibility.push_back(mask_unreachable(renderer.read_visibility(light), surfaces,
                                                    renderer.snapshot().camera,
                                                    renderer.snapshot().lights[light]));
      }
      offset = store(truth);
      is_stored_as_still = false;
    } else if (!is_stored_as_still) {  // Nothing has changed, so nothing needs tracing.
      truth.motion = Image<vec2>(size_, vec2(0));
      offset = store(truth);
      is_stored_as_still = true;
    }
    offsets_[frame] = offset;
    on_frame();
  }
}

std::streamoff Truth::store(const TruthFrame& frame) {
  const std::streamoff offset = file_.seekp(0, std::ios::end).tellp();
  for_each_image(frame, [&](const auto& pixels) {
    file_.write(reinterpret_cast<const char*>(pixels.data()), std::ssize(pixels) * sizeof pixels[0]);
  });
  if (!file_.flush()) {
    throw WriteError("{}: cannot store the reference frames: {}", scratch_dir_.string(),
                     std::strerror(errno));
  }
  return offset;
}

TruthFrame Truth::load(int frame) {
  TruthFrame truth{std::vector(lights_, Image<float>(size_)), ColorImage(size_), Image<vec2>(size_)};
  file_.seekg(offsets_.at(frame));
  for_each_image(truth, [&](auto& pixels) {
    file_.read(reinterpret_cast<char*>(pixels.data()), std::ssize(pixels) * sizeof pixels[0]);
  });
  if (!file_) throw Error("{}: cannot read the reference frames back", scratch_dir_.string());
  return truth;
}

}  // namespace shadowlab
