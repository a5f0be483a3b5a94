// What passes draw with.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "gl/program.h"
#include "gl/texture.h"
#include "gl/timer.h"
#include "gpu/timed_scope.h"
#include "gpu/watchdog_guard.h"

namespace shadowlab {

// What all renderers on one GL context share.
struct Device {
  // Shaders are looked up in the program's glsl folder, its plug-ins', and then in `shader_dirs`.
  explicit Device(std::vector<fs::path> shader_dirs = {});

  // Whether passes take the form that suits a software renderer, where a GPU needs another.
  // $SHADOWLAB_UNIFORMS overrules it.
  bool suits_software;
  gl::ShaderLibrary shaders;
  gl::VertexArray no_vertices;
  bool has_watchdog;  // A software renderer has none.
  std::map<std::string, gl::Texture>
      tables;  // Constant ones, by their samplers' names; made when first read.
};

// Timestamp queries on a GPU that passes the trial of gpu/clock_trial.h, or else the fenced wall clock.
gl::Clock trustworthy_clock(Device& device);
// The one that is `wanted`, or else that. Throws InputError if the driver lacks it.
gl::Clock choose_clock(Device& device, std::optional<gl::Clock> wanted);

struct Attachments {
  std::vector<const gl::Texture*> colors;
  const gl::Texture* depth_stencil = nullptr;

  ivec2 size() const { return (colors.empty() ? depth_stencil : colors.front())->size(); }
};

// One renderer's stream of passes: its timer and its framebuffers.
class Timeline {
 public:
  Timeline(Device& device, gl::Clock clock) : device_(device), timer_(clock), guard_(device.has_watchdog) {}

  Device& device() { return device_; }
  gl::FrameTimer& timer() { return timer_; }
  WatchdogGuard& guard() { return guard_; }
  // For work that waits for the GPU. What came before it is booked to the pass `name`, and the wait to none.
  void leave_untimed(const std::string& name, const std::function<void()>& wait);
  GLuint framebuffer(const Attachments& attachments);
  void clear_depth(const gl::Texture& depth, float value);

  // Work between frames, such as debug views, is not timed.
  enum class Stage { kUntimed, kCore, kShadow };
  void set_stage(Stage stage) { stage_ = stage; }

  using Scope = TimedScope;  // Its name in the first release.

 private:
  friend TimedScope;

  Device& device_;
  gl::FrameTimer timer_;
  WatchdogGuard guard_;
  Stage stage_ = Stage::kUntimed;
  int open_scopes_ = 0;  // Only the outermost is timed.
  struct Target {
    gl::Framebuffer framebuffer;
    std::vector<std::weak_ptr<void>> textures;
  };
  std::map<std::vector<std::uint64_t>, Target> framebuffers_;
};

}  // namespace shadowlab
