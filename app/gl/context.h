// OpenGL 4.5 core contexts.
#pragma once

#include <glad/gl.h>

#include <optional>
#include <string>
#include <vector>

namespace shadowlab::gl {

struct Driver {
  std::string vendor;
  std::string renderer;
  std::string version;
  bool is_software = false;
  int max_texture_edge = 0;
};

// Of the current context.
Driver driver();

// Whether $SHADOWLAB_GL_DEBUG asks for a debug context, in which any GL error is fatal.
bool debug_requested();

// Whether $SHADOWLAB_LOG_PASSES asks for each frame's SPEC, and each pass's name and shaders, on standard
// error, beside what the driver prints of them.
bool logs_passes();

// Loads the functions of the context that has just been made current.
void start_context(GLADloadfunc loader);

// If the current context is a software renderer though the machine seems to have a GPU, it says so, and why.
// `failures` are what GPUs' drivers answered, a line each.
void warn_if_gpu_is_unused(std::string failures = "");

// Throws Error if GL has reported one since the last call. It may wait for the driver's thread.
void check_errors(const std::string& doing);

// A context with no window or display server, through EGL. It starts as the current one of its thread.
class HeadlessContext {
 public:
  // On one of list_devices(), or else on the first that works, GPUs before software. If none does, it throws
  // Error with the answer of each.
  explicit HeadlessContext(std::optional<int> device = std::nullopt);
  ~HeadlessContext();
  HeadlessContext(const HeadlessContext&) = delete;
  HeadlessContext& operator=(const HeadlessContext&) = delete;

  // For a process with several contexts or threads, which must take turns: one is released before the next is
  // made current.
  void make_current() const;
  void release() const;

 private:
  // Throws Error with the cause, and then holds nothing.
  void open(void* display);
  void close();

  void* display_ = nullptr;
  void* context_ = nullptr;
  void* surface_ = nullptr;  // Only for a driver that cannot do without one.
};

// The renderer of each EGL device, or why it cannot be used. No context may be current.
std::vector<std::string> list_devices();

}  // namespace shadowlab::gl
