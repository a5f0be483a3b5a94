#include "experiment/truth.h"

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

#include "base/error.h"
#include "measure/metrics.h"
#include "render/frame_memory.h"

namespace shadowlab {
namespace {

template <class Frame, class Function>
void for_each_image(Frame& frame, Function function) {
  for (auto& visibility : frame.visibility) function(visibility.pixels);
  for (auto& unshadowed : frame.unshadowed) function(unshadowed.pixels);
  function(frame.image.pixels);
  function(frame.motion.pixels);
}

// Of the scored pixels, over all lights; kUnscored if there is none.
float least_visibility(const TruthFrame& truth) {
  float least = kUnscored;
  for (const Image<float>& visibility : truth.visibility)
    least = std::min(least, std::ranges::min(visibility.pixels));
  return least;
}

void warn_of(const Scene& scene, const std::vector<int>& frames, const char* fault) {
  if (frames.empty()) return;
  const std::string others = frames.size() > 1 ? fmt::format(" and {} more", frames.size() - 1) : "";
  warn(fmt::format("{}: frame {}{}: {}", scene.name, frames.front(), others, fault));
}

}  // namespace

std::size_t TruthFrame::pictured_light() const {
  for (std::size_t light = 0; light < unshadowed.size(); ++light) {
    if (std::ranges::max(unshadowed[light].pixels) > 0) return light;
  }
  return 0;
}

TechniqueSpec truth_spec(int samples) {
  TechniqueSpec spec = TechniqueSpec::parse("reference:cache=true+lod_discrete:finest=true");
  spec.set("samples", std::to_string(samples));
  return spec;
}

std::vector<int> frames_to_trace(const Config& config) {
  std::vector<int> frames;
  for (int frame = config.lead_frames() > 0 ? -1 : 0; config.reference && frame < config.frames; ++frame) {
    const bool next_is_scored = frame + 1 < config.frames && config.reference->scores(frame + 1);
    if (config.reference->scores(frame) || next_is_scored || (config.save.errors && config.save.wants(frame)))
      frames.push_back(config.start + frame);
  }
  return frames;
}

Truth::Truth(Device& device, const GpuScene& scene, const Config& config, ivec2 size,
             const fs::path& scratch_dir, const std::function<void()>& on_frame)
    : size_(size), lights_(scene.scene().lights.size()), scratch_dir_(scratch_dir) {
  if (!config.reference) return;
  require_frame_memory(size, lights_, true);
  const fs::path name = scratch_dir / fmt::format(".truth.{}", getpid());
  file_.open(name, std::ios::in | std::ios::out | std::ios::binary | std::ios::trunc);
  fs::remove(name);

  LodSelector finest({.finest = true});
  Renderer renderer(device, scene, truth_spec(config.reference->samples), size_);
  TruthFrame truth;
  Image<SurfaceSample> surfaces;
  std::streamoff offset = -1;
  bool is_stored_as_still = false;
  std::vector<int> empty_frames;
  std::vector<int> shadowless_frames;
  for (const int frame : frames_to_trace(config)) {
    const double time = scene.scene().time_of(frame);
    if (offset < 0 || !scene.scene().at(time, finest).same_as(renderer.snapshot())) {
      renderer.render(time);
      const Image<SurfaceSample> before = std::exchange(surfaces, renderer.read_surfaces());
      truth = {.image = renderer.read_image(),
               .motion = track_motion(surfaces, offset < 0 ? surfaces : before)};
      for (std::size_t light = 0; light < lights_; ++light) {
        truth.unshadowed.push_back(
            unshadowed_light(surfaces, renderer.snapshot().camera, renderer.snapshot().lights[light]));
        truth.visibility.push_back(
            mask_unreachable(renderer.read_visibility(light), truth.unshadowed.back()));
      }
      offset = store(truth);
      is_stored_as_still = false;
    } else if (!is_stored_as_still) {  // Nothing has changed, so nothing needs tracing.
      truth.motion = Image<vec2>(size_, vec2(0));
      offset = store(truth);
      is_stored_as_still = true;
    }
    offsets_[frame] = offset;
    if (config.reference->scores(frame - config.start)) {
      const float least = least_visibility(truth);
      has_shadow_ = has_shadow_ || least < 1;
      if (least >= 1) (least == kUnscored ? empty_frames : shadowless_frames).push_back(frame);
    }
    on_frame();
  }
  warn_of(scene.scene(), empty_frames, "there is nothing to score, since no light reaches a surface in view");
  warn_of(scene.scene(), shadowless_frames,
          "the truth has no shadow, so an error of 0 says nothing of a technique");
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
  const std::vector per_light(lights_, Image<float>(size_));
  TruthFrame truth{per_light, per_light, ColorImage(size_), Image<vec2>(size_)};
  file_.seekg(offsets_.at(frame));
  for_each_image(truth, [&](auto& pixels) {
    file_.read(reinterpret_cast<char*>(pixels.data()), std::ssize(pixels) * sizeof pixels[0]);
  });
  if (!file_) throw Error("{}: cannot read the reference frames back", scratch_dir_.string());
  return truth;
}

}  // namespace shadowlab
