#include "gl/context.h"

#include <glob.h>
#include <unistd.h>

#include <cstdlib>
#include <cstring>
#include <span>
#include <utility>

#include "base/error.h"
#include "base/text.h"

namespace shadowlab::gl {
namespace {

std::string& debug_log() {
  static std::string log;
  return log;
}

void GLAD_API_PTR on_debug_message(GLenum /*source*/, GLenum type, GLuint /*id*/, GLenum /*severity*/,
                                   GLsizei /*length*/, const GLchar* message, const void* /*user*/) {
  if (type == GL_DEBUG_TYPE_ERROR || type == GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR) {
    debug_log() += fmt::format("\n  {}", message);
  }
}

std::string gl_string(GLenum name) {
  return reinterpret_cast<const char*>(glGetString(name));
}

}  // namespace

Driver driver() {
  Driver info{gl_string(GL_VENDOR), gl_string(GL_RENDERER), gl_string(GL_VERSION)};
  for (const char* name : {"llvmpipe", "softpipe", "swiftshader", "software"}) {
    info.is_software = info.is_software || lower(info.renderer).find(name) != std::string::npos;
  }
  glGetIntegerv(GL_MAX_TEXTURE_SIZE, &info.max_texture_edge);
  return info;
}

bool debug_requested() {
  const char* value = std::getenv("SHADOWLAB_GL_DEBUG");
  return value != nullptr && *value != '\0' && *value != '0';
}

bool logs_passes() {
  static const bool kIsSet = std::getenv("SHADOWLAB_LOG_PASSES") != nullptr;
  return kIsSet;
}

void start_context(GLADloadfunc loader) {
  const int version = gladLoadGL(loader);
  if (version == 0) throw Error("the driver's OpenGL functions cannot be loaded");
  if (version < GLAD_MAKE_VERSION(4, 5))
    throw Error("{} has only OpenGL {}", gl_string(GL_RENDERER), gl_string(GL_VERSION));
  glClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE);
  glPixelStorei(GL_PACK_ALIGNMENT, 1);
  glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
  glDisable(GL_DITHER);
  if (debug_requested()) {
    glEnable(GL_DEBUG_OUTPUT);
    glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
    glDebugMessageCallback(on_debug_message, nullptr);
    // Compile errors are reported with their files by the shader library.
    glDebugMessageControl(GL_DEBUG_SOURCE_SHADER_COMPILER, GL_DONT_CARE, GL_DONT_CARE, 0, nullptr, GL_FALSE);
  }
}

void warn_if_gpu_is_unused(std::string failures) {
  const Driver found = driver();
  if (!found.is_software || std::getenv("LIBGL_ALWAYS_SOFTWARE") != nullptr) return;
  glob_t nodes{};
  glob("/dev/{dri/renderD*,nvidia[0-9]*}", GLOB_BRACE, nullptr, &nodes);
  const bool has_answers = !failures.empty();
  for (const char* node : std::span(nodes.gl_pathv, nodes.gl_pathc)) {
    if (access(node, R_OK | W_OK) != 0) {
      failures += fmt::format("\n  {}: {}", node, std::strerror(errno));
    } else if (!has_answers) {
      failures += fmt::format("\n  {}: no installed OpenGL driver took it", node);
    }
  }
  globfree(&nodes);
  if (failures.empty()) return;
  warn_once("software",
            fmt::format("no GPU could be started, so {} draws in software, and times say nothing of a GPU:{}",
                        found.renderer, failures));
}

void check_errors(const std::string& doing) {
  const GLenum code = glGetError();
  const std::string log = std::exchange(debug_log(), {});
  if (code == GL_OUT_OF_MEMORY) throw Error("OpenGL ran out of memory while {}", doing);
  if (code != GL_NO_ERROR || !log.empty()) throw Error("OpenGL error {:#06x} while {}{}", code, doing, log);
}

}  // namespace shadowlab::gl
