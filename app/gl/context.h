// OpenGL 4.5 core contexts.
#pragma once

#include <glad/gl.h>

#include <string>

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

// Loads the functions of the context that has just been made current.
void start_context(GLADloadfunc loader);

// Throws Error if GL has reported one since the last call. It may wait for the driver's thread.
void check_errors(const std::string& doing);

// A context with no window or display server, through EGL. It is current while it lives.
class HeadlessContext {
 public:
  HeadlessContext();
  ~HeadlessContext();
  HeadlessContext(const HeadlessContext&) = delete;
  HeadlessContext& operator=(const HeadlessContext&) = delete;

 private:
  bool try_display(void* display);

  void* display_ = nullptr;
  void* context_ = nullptr;
};

}  // namespace shadowlab::gl
