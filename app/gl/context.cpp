#include "gl/context.h"

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>

#include <array>
#include <cstdlib>
#include <utility>
#include <vector>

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

bool has_extension(const char* extensions, const std::string& name) {
  return extensions != nullptr && fmt::format(" {} ", extensions).find(" " + name + " ") != std::string::npos;
}

std::vector<EGLDeviceEXT> egl_devices() {
  const auto query = reinterpret_cast<PFNEGLQUERYDEVICESEXTPROC>(eglGetProcAddress("eglQueryDevicesEXT"));
  std::vector<EGLDeviceEXT> devices(64);
  EGLint count = 0;
  if (has_extension(eglQueryString(EGL_NO_DISPLAY, EGL_EXTENSIONS), "EGL_EXT_platform_device") &&
      query != nullptr) {
    query(static_cast<EGLint>(devices.size()), devices.data(), &count);
  }
  devices.resize(count);
  return devices;
}

// GPUs first, by the device platform; then Mesa's surfaceless platform, which also covers software.
std::vector<EGLDisplay> candidate_displays() {
  std::vector<EGLDisplay> displays;
  const auto query_string =
      reinterpret_cast<PFNEGLQUERYDEVICESTRINGEXTPROC>(eglGetProcAddress("eglQueryDeviceStringEXT"));
  for (EGLDeviceEXT device : egl_devices()) {
    if (query_string == nullptr ||
        has_extension(query_string(device, EGL_EXTENSIONS), "EGL_MESA_device_software"))
      continue;
    displays.push_back(eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, device, nullptr));
  }
  if (has_extension(eglQueryString(EGL_NO_DISPLAY, EGL_EXTENSIONS), "EGL_MESA_platform_surfaceless")) {
    displays.push_back(eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, nullptr));
  }
  return displays;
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

void start_context(GLADloadfunc loader) {
  if (gladLoadGL(loader) < GLAD_MAKE_VERSION(4, 5)) throw Error("the driver does not offer OpenGL 4.5");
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

void check_errors(const std::string& doing) {
  const GLenum code = glGetError();
  const std::string log = std::exchange(debug_log(), {});
  if (code == GL_OUT_OF_MEMORY) throw Error("OpenGL ran out of memory while {}", doing);
  if (code != GL_NO_ERROR || !log.empty()) throw Error("OpenGL error {:#06x} while {}{}", code, doing, log);
}

std::vector<std::string> list_devices() {
  std::vector<std::string> names(egl_devices().size());
  for (int device = 0; device < std::ssize(names); ++device) {
    try {
      const HeadlessContext context(device);
      names[device] = driver().renderer;
    } catch (const Error& error) {
      names[device] = error.what();
    }
  }
  return names;
}

HeadlessContext::HeadlessContext(std::optional<int> device) {
  if (device) {
    const std::vector<EGLDeviceEXT> devices = egl_devices();
    if (*device < 0 || *device >= std::ssize(devices)) {
      throw InputError("there is no EGL device {}; \"shadowlab list --devices\" shows the {} here", *device,
                       devices.size());
    }
    if (!try_display(eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, devices[*device], nullptr))) {
      throw Error("EGL device {} does not offer OpenGL 4.5 core", *device);
    }
    start_context(eglGetProcAddress);
    return;
  }
  for (EGLDisplay display : candidate_displays()) {
    if (!try_display(display)) continue;
    start_context(eglGetProcAddress);
    return;
  }
  throw Error(
      "no EGL driver offers OpenGL 4.5 core. Install your GPU's driver, or Mesa's software one "
      "(Debian: libegl-mesa0 and libgl1-mesa-dri)");
}

bool HeadlessContext::try_display(void* display) {
  if (display == EGL_NO_DISPLAY || eglInitialize(display, nullptr, nullptr) == EGL_FALSE) return false;
  const std::array<EGLint, 9> attributes{EGL_CONTEXT_MAJOR_VERSION,
                                         4,
                                         EGL_CONTEXT_MINOR_VERSION,
                                         5,
                                         EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                         EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                                         EGL_CONTEXT_OPENGL_DEBUG,
                                         debug_requested() ? EGL_TRUE : EGL_FALSE,
                                         EGL_NONE};
  const std::array<EGLint, 5> wanted{EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT,
                                     EGL_NONE};
  EGLConfig config = EGL_NO_CONFIG_KHR;
  EGLint configs = 0;
  eglBindAPI(EGL_OPENGL_API);
  eglChooseConfig(display, wanted.data(), &config, 1, &configs);
  EGLContext context = eglCreateContext(display, config, EGL_NO_CONTEXT, attributes.data());
  if (context == EGL_NO_CONTEXT ||
      eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context) == EGL_FALSE) {
    eglTerminate(display);
    return false;
  }
  display_ = display;
  context_ = context;
  return true;
}

HeadlessContext::~HeadlessContext() {
  eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
  eglDestroyContext(display_, context_);
  eglTerminate(display_);
}

}  // namespace shadowlab::gl
