#include "gpu/device.h"

#include <algorithm>
#include <cstdlib>

#include "base/error.h"
#include "base/text.h"
#include "gl/context.h"
#include "gpu/clock_trial.h"
#include "gpu/shader_folders.h"

namespace shadowlab {
namespace {

std::vector<fs::path> after_own_shaders(std::vector<fs::path> folders) {
  const std::vector<fs::path>& own = shader_folders();
  folders.insert(folders.begin(), own.begin(), own.end());
  return folders;
}

bool should_suit_software() {
  const char* setting = std::getenv("SHADOWLAB_UNIFORMS");
  const std::string choice = lower(setting != nullptr ? setting : "");
  if (choice.empty()) return gl::driver().is_software;
  if (choice != "plain" && choice != "carried")
    throw InputError("SHADOWLAB_UNIFORMS is plain or carried, not \"{}\"", setting);
  return choice == "carried";
}

GLenum attachment_point(GLenum depth_stencil_format) {
  if (depth_stencil_format == GL_DEPTH24_STENCIL8 || depth_stencil_format == GL_DEPTH32F_STENCIL8)
    return GL_DEPTH_STENCIL_ATTACHMENT;
  return depth_stencil_format == GL_STENCIL_INDEX8 ? GL_STENCIL_ATTACHMENT : GL_DEPTH_ATTACHMENT;
}

}  // namespace

Device::Device(std::vector<fs::path> shader_dirs)
    : suits_software(should_suit_software()),
      shaders(after_own_shaders(std::move(shader_dirs)), suits_software),
      no_vertices(gl::make_vertex_array()),
      has_watchdog(!gl::driver().is_software) {}

gl::Clock trustworthy_clock(Device& device) {
  // A software renderer has no queue for the fences to drain, so they cost it nothing.
  const bool use_queries = !gl::driver().is_software && timestamps_agree_with_wall(device);
  return use_queries ? gl::Clock::kGpuQueries : gl::Clock::kFencedWall;
}

gl::Clock choose_clock(Device& device, std::optional<gl::Clock> wanted) {
  if (!wanted) return trustworthy_clock(device);
  const gl::FrameTimer refuses_a_missing_clock(*wanted);
  return *wanted;
}

GLuint Timeline::framebuffer(const Attachments& attachments) {
  std::vector<std::uint64_t> key{attachments.depth_stencil != nullptr ? attachments.depth_stencil->serial()
                                                                      : 0};
  for (const gl::Texture* color : attachments.colors) key.push_back(color->serial());
  if (const auto known = framebuffers_.find(key); known != framebuffers_.end())
    return known->second.framebuffer.get();

  // GL frees no texture that a framebuffer still has attached.
  std::erase_if(framebuffers_, [](const auto& known) {
    return std::ranges::any_of(known.second.textures, [](const auto& life) { return life.expired(); });
  });
  Target target{gl::make_framebuffer(), {}};
  const GLuint name = target.framebuffer.get();
  std::vector<GLenum> outputs;
  for (const gl::Texture* color : attachments.colors) {
    outputs.push_back(GL_COLOR_ATTACHMENT0 + outputs.size());
    glNamedFramebufferTexture(name, outputs.back(), color->name(), 0);
    target.textures.push_back(color->life());
  }
  if (outputs.empty()) {
    outputs.push_back(GL_NONE);
    glNamedFramebufferReadBuffer(name, GL_NONE);
  }
  glNamedFramebufferDrawBuffers(name, static_cast<GLsizei>(outputs.size()), outputs.data());
  if (const gl::Texture* depth = attachments.depth_stencil) {
    glNamedFramebufferTexture(name, attachment_point(depth->format()), depth->name(), 0);
    target.textures.push_back(depth->life());
  }
  const GLenum status = glCheckNamedFramebufferStatus(name, GL_DRAW_FRAMEBUFFER);
  if (status != GL_FRAMEBUFFER_COMPLETE)
    throw Error("the driver cannot draw into these targets ({:#06x})", status);
  framebuffers_.emplace(std::move(key), std::move(target));
  return name;
}

void Timeline::leave_untimed(const std::string& name, const std::function<void()>& wait) {
  if (stage_ == Stage::kUntimed) return wait();
  timer_.lap(name, stage_ == Stage::kShadow);
  wait();
  timer_.skip_lap();
}

void Timeline::clear_depth(const gl::Texture& depth, float value) {
  glDisable(GL_SCISSOR_TEST);
  glDepthMask(GL_TRUE);
  glClearNamedFramebufferfv(framebuffer({{}, &depth}), GL_DEPTH, 0, &value);
}

TimedScope::TimedScope(Timeline& timeline, std::string name) : timeline_(timeline), name_(std::move(name)) {
  ++timeline_.open_scopes_;
  glPushDebugGroup(GL_DEBUG_SOURCE_APPLICATION, 0, -1, name_.c_str());
}

TimedScope::~TimedScope() {
  glPopDebugGroup();
  if (--timeline_.open_scopes_ == 0 && timeline_.stage_ != Timeline::Stage::kUntimed) {
    timeline_.timer_.lap(name_, timeline_.stage_ == Timeline::Stage::kShadow);
  }
}

}  // namespace shadowlab
