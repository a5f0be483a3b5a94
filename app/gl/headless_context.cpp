// EGL 1.4 with extensions is enough: nothing here is of 1.5.
#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>

#include <array>
#include <map>

#include "base/error.h"
#include "gl/context.h"

namespace shadowlab::gl {
namespace {

bool has_extension(const char* extensions, const std::string& name) {
  return extensions != nullptr && fmt::format(" {} ", extensions).find(" " + name + " ") != std::string::npos;
}

bool has_extension_on(EGLDisplay display, const std::string& name) {
  return has_extension(eglQueryString(display, EGL_EXTENSIONS), name);
}

std::string last_egl_error() {
  static const std::map<EGLint, std::string> kNames{{EGL_NOT_INITIALIZED, "EGL_NOT_INITIALIZED"},
                                                    {EGL_BAD_ACCESS, "EGL_BAD_ACCESS"},
                                                    {EGL_BAD_ALLOC, "EGL_BAD_ALLOC"},
                                                    {EGL_BAD_ATTRIBUTE, "EGL_BAD_ATTRIBUTE"},
                                                    {EGL_BAD_CONFIG, "EGL_BAD_CONFIG"},
                                                    {EGL_BAD_DISPLAY, "EGL_BAD_DISPLAY"},
                                                    {EGL_BAD_MATCH, "EGL_BAD_MATCH"},
                                                    {EGL_BAD_PARAMETER, "EGL_BAD_PARAMETER"}};
  const EGLint code = eglGetError();
  return kNames.contains(code) ? kNames.at(code) : fmt::format("EGL error {:#06x}", code);
}

std::vector<EGLDeviceEXT> egl_devices() {
  const auto query = reinterpret_cast<PFNEGLQUERYDEVICESEXTPROC>(eglGetProcAddress("eglQueryDevicesEXT"));
  std::vector<EGLDeviceEXT> devices(64);
  EGLint count = 0;
  if (has_extension_on(EGL_NO_DISPLAY, "EGL_EXT_platform_device") && query != nullptr)
    query(static_cast<EGLint>(devices.size()), devices.data(), &count);
  devices.resize(count);
  return devices;
}

EGLDisplay display_on(EGLenum platform, void* native) {
  const auto get =
      reinterpret_cast<PFNEGLGETPLATFORMDISPLAYEXTPROC>(eglGetProcAddress("eglGetPlatformDisplayEXT"));
  return get != nullptr ? get(platform, native, nullptr) : EGL_NO_DISPLAY;
}

// EGL does not count how often a display was initialised, and terminating it ends all of its contexts.
std::map<EGLDisplay, int>& contexts_by_display() {
  static std::map<EGLDisplay, int> counts;
  return counts;
}

struct NamedDisplay {
  std::string name;
  EGLDisplay display;
  bool is_gpu = false;
};

// GPUs first; then Mesa's surfaceless platform, which also covers software; then software devices.
std::vector<NamedDisplay> candidate_displays() {
  std::vector<NamedDisplay> displays;
  std::vector<NamedDisplay> software;
  const auto query_string =
      reinterpret_cast<PFNEGLQUERYDEVICESTRINGEXTPROC>(eglGetProcAddress("eglQueryDeviceStringEXT"));
  int index = 0;
  for (EGLDeviceEXT device : egl_devices()) {
    const bool is_software = query_string != nullptr &&
                             has_extension(query_string(device, EGL_EXTENSIONS), "EGL_MESA_device_software");
    (is_software ? software : displays)
        .push_back(
            {fmt::format("device {}", index++), display_on(EGL_PLATFORM_DEVICE_EXT, device), !is_software});
  }
  if (has_extension_on(EGL_NO_DISPLAY, "EGL_MESA_platform_surfaceless"))
    displays.push_back({"the surfaceless platform", display_on(EGL_PLATFORM_SURFACELESS_MESA, nullptr)});
  displays.insert(displays.end(), software.begin(), software.end());
  if (displays.empty()) displays.push_back({"the default display", eglGetDisplay(EGL_DEFAULT_DISPLAY)});
  return displays;
}

EGLContext create_core_context(EGLDisplay display, EGLConfig config, int major, int minor) {
  const std::array<EGLint, 9> attributes{EGL_CONTEXT_MAJOR_VERSION_KHR,
                                         major,
                                         EGL_CONTEXT_MINOR_VERSION_KHR,
                                         minor,
                                         EGL_CONTEXT_OPENGL_PROFILE_MASK_KHR,
                                         EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT_KHR,
                                         EGL_CONTEXT_FLAGS_KHR,
                                         debug_requested() ? EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR : 0,
                                         EGL_NONE};
  return eglCreateContext(display, config, EGL_NO_CONTEXT, attributes.data());
}

}  // namespace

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
    try {
      open(display_on(EGL_PLATFORM_DEVICE_EXT, devices[*device]));
    } catch (const Error& error) {
      throw Error("EGL device {} does not offer OpenGL 4.5 core: {}", *device, error.what());
    }
    return;
  }
  std::string answers;
  std::string gpu_answers;
  for (const auto& [name, display, is_gpu] : candidate_displays()) {
    try {
      open(display);
      // Mesa may itself put its software renderer in a GPU's place. Another GPU may still start.
      if (is_gpu && driver().is_software && std::getenv("LIBGL_ALWAYS_SOFTWARE") == nullptr) {
        close();
        throw Error("its driver gave way to a software renderer; EGL_LOG_LEVEL=debug shows why");
      }
      warn_if_gpu_is_unused(gpu_answers);
      return;
    } catch (const Error& error) {
      answers += fmt::format("  {}: {}\n", name, error.what());
      if (is_gpu) gpu_answers += fmt::format("\n  {}: {}", name, error.what());
    }
  }
  throw Error(
      "no EGL driver offers OpenGL 4.5 core.\n{}Install your GPU's driver, or Mesa's software one "
      "(Debian: libegl-mesa0 and libgl1-mesa-dri)",
      answers);
}

void HeadlessContext::open(void* display) {
  if (display == EGL_NO_DISPLAY) throw Error("no driver gives it a display");
  EGLint major = 0;
  EGLint minor = 0;
  if (eglInitialize(display, &major, &minor) == EGL_FALSE) throw Error("eglInitialize: {}", last_egl_error());
  display_ = display;
  ++contexts_by_display()[display];
  try {
    if (eglBindAPI(EGL_OPENGL_API) == EGL_FALSE) throw Error("it has no desktop OpenGL");
    const std::array<EGLint, 5> wanted{EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT,
                                       EGL_NONE};
    EGLConfig config = EGL_NO_CONFIG_KHR;
    EGLint configs = 0;
    eglChooseConfig(display, wanted.data(), &config, 1, &configs);
    context_ = create_core_context(display, config, 4, 5);
    const std::string refusal = context_ == EGL_NO_CONTEXT ? "eglCreateContext: " + last_egl_error() : "";
    // The first core version gives the newest that there is, and so tells the user what they have.
    if (!refusal.empty()) context_ = create_core_context(display, config, 3, 2);
    if (context_ == EGL_NO_CONTEXT) throw Error("{}", refusal);

    if (!has_extension_on(display, "EGL_KHR_surfaceless_context")) {
      const std::array<EGLint, 5> size{EGL_WIDTH, 1, EGL_HEIGHT, 1, EGL_NONE};
      surface_ = eglCreatePbufferSurface(display, config, size.data());
    }
    make_current();
    start_context(eglGetProcAddress);
  } catch (const Error& error) {
    close();
    throw Error("{} (EGL {}.{})", error.what(), major, minor);
  }
}

void HeadlessContext::make_current() const {
  eglBindAPI(EGL_OPENGL_API);  // Each thread has its own.
  if (eglMakeCurrent(display_, surface_, surface_, context_) == EGL_FALSE)
    throw Error("eglMakeCurrent: {}", last_egl_error());
}

void HeadlessContext::release() const {
  // gl/barriers.h has one record for the process, in which another context's barriers would count for this.
  glMemoryBarrier(GL_ALL_BARRIER_BITS);
  eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
}

void HeadlessContext::close() {
  eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
  if (surface_ != nullptr) eglDestroySurface(display_, surface_);
  if (context_ != nullptr) eglDestroyContext(display_, context_);
  if (--contexts_by_display()[display_] == 0) eglTerminate(display_);
  display_ = context_ = surface_ = nullptr;
}

HeadlessContext::~HeadlessContext() {
  close();
}

}  // namespace shadowlab::gl
