#include "viewer/window.h"

#include <backends/imgui_impl_opengl3.h>

#include "base/error.h"
#include "base/text.h"
#include "compat/imgui_input.h"
#include "gl/context.h"
#include "viewer/widgets.h"

namespace shadowlab {
namespace {

[[noreturn]] void fail(const char* problem) {
  const char* detail = nullptr;
  glfwGetError(&detail);
  const std::string message = fmt::format("{} ({})", problem, detail != nullptr ? detail : "no reason given");
  glfwTerminate();
  throw Error("{}.\nThese need no display: shadowlab render, shadowlab compare and shadowlab run.", message);
}

// GLFW names a key by its place on a US keyboard. This gives a letter key the code of the letter on it.
// Under a layout such as the Russian one, keycaps show the US letters too, so their places stand.
int key_by_letter(int key, int scancode) {
  const char* name = glfwGetKeyName(key, scancode);
  const std::string sign = lower(name != nullptr ? name : "");
  if (sign.size() != 1) return key;
  if (sign[0] >= 'a' && sign[0] <= 'z') return GLFW_KEY_A + sign[0] - 'a';
  return key >= GLFW_KEY_A && key <= GLFW_KEY_Z ? GLFW_KEY_UNKNOWN : key;
}

Window& owner(GLFWwindow* window) {
  return *static_cast<Window*>(glfwGetWindowUserPointer(window));
}

}  // namespace

Window::Window(float scale) : forced_scale_(scale) {
  constexpr ivec2 kWanted(1500, 900);
  if (glfwInit() == GLFW_FALSE) fail("the viewer found no display");
  glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 4);
  glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 5);
  glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
  glfwWindowHint(GLFW_OPENGL_DEBUG_CONTEXT, gl::debug_requested() ? GLFW_TRUE : GLFW_FALSE);
  glfwWindowHint(GLFW_DEPTH_BITS, 0);
  glfwWindowHint(GLFW_STENCIL_BITS, 0);
  ivec2 size = kWanted;
  if (GLFWmonitor* monitor = glfwGetPrimaryMonitor()) {
    ivec2 room(0);
    float monitor_scale = 1;
    glfwGetMonitorWorkarea(monitor, nullptr, nullptr, &room.x, &room.y);
    glfwGetMonitorContentScale(monitor, &monitor_scale, nullptr);
    if (room.x > 0 && room.y > 0)
      size = glm::min(ivec2(vec2(kWanted) * (scale > 0 ? scale : monitor_scale)), room);
  }
  window_ = glfwCreateWindow(size.x, size.y, "shadowlab", nullptr, nullptr);
  if (window_ == nullptr) fail("the viewer could not open a window with OpenGL 4.5");
  glfwMakeContextCurrent(window_);
  gl::start_context(glfwGetProcAddress);
  gl::warn_if_gpu_is_unused();
  glfwSwapInterval(1);

  ImGui::CreateContext();
  ImGui::GetIO().IniFilename = nullptr;
  ImGui_ImplGlfw_InitForOpenGL(window_, false);
  ImGui_ImplOpenGL3_Init("#version 450 core");
  install_callbacks();
}

Window::~Window() {
  ImGui_ImplOpenGL3_Shutdown();
  ImGui_ImplGlfw_Shutdown();
  ImGui::DestroyContext();
  glfwTerminate();
}

void Window::install_callbacks() {
  using Kind = Event::Kind;
  glfwSetWindowUserPointer(window_, this);
  glfwSetCursorPosCallback(window_, [](GLFWwindow* w, double x, double y) { owner(w).cursor_ = vec2(x, y); });
  glfwSetScrollCallback(window_, ImGui_ImplGlfw_ScrollCallback);
  glfwSetMouseButtonCallback(window_, [](GLFWwindow* w, int button, int action, int) {
    if (button < 3) owner(w).events_.push_back({Kind::kButton, button, action, owner(w).cursor_});
  });
  glfwSetKeyCallback(window_, [](GLFWwindow* w, int place, int scancode, int action, int) {
    const int key = key_by_letter(place, scancode);
    if (action != GLFW_REPEAT && key != GLFW_KEY_UNKNOWN)
      owner(w).events_.push_back({Kind::kKey, key, action, owner(w).cursor_});
  });
  glfwSetCharCallback(window_, [](GLFWwindow* w, unsigned character) {
    owner(w).events_.push_back({Kind::kCharacter, static_cast<int>(character), 0, owner(w).cursor_});
  });
  glfwSetDropCallback(window_, [](GLFWwindow* w, int count, const char** paths) {
    owner(w).dropped_.assign(paths, paths + count);
  });
}

bool Window::should_close() const {
  return glfwWindowShouldClose(window_) == GLFW_TRUE;
}

void Window::close() {
  glfwSetWindowShouldClose(window_, GLFW_TRUE);
}

void Window::set_title(const std::string& title) {
  glfwSetWindowTitle(window_, title.c_str());
}

void Window::poll(double seconds) {
  seconds > 0 && events_.empty() ? glfwWaitEventsTimeout(seconds) : glfwPollEvents();
}

// ImGui 1.86 sees only the state of the input at each frame. At a software renderer's frame rate it
// would miss whole clicks and key presses, so they are queued and handed over one change at a time.
void Window::feed_input() {
  ImGuiIO& io = ImGui::GetIO();
  const vec2 cursor = events_.empty() ? cursor_ : events_.front().cursor;
  // The cursor arrives a frame before its click, so that the widget under it is hovered by then.
  const bool has_arrived = std::exchange(fed_cursor_, cursor) == cursor;
  for (bool changed = false; !events_.empty() && !changed; events_.pop_front()) {
    const Event& event = events_.front();
    if (event.kind == Event::Kind::kButton && (!has_arrived || event.cursor != fed_cursor_)) break;
    if (event.kind == Event::Kind::kButton) buttons_[event.code] = event.action == GLFW_PRESS;
    if (event.kind == Event::Kind::kKey) compat::feed_key(window_, event.code, event.action);
    if (event.kind == Event::Kind::kCharacter) io.AddInputCharacter(event.code);
    changed = event.kind != Event::Kind::kCharacter;
  }
  compat::feed_mouse(to_imgui(cursor), buttons_);
}

void Window::match_display_scale() {
  vec2 scale(forced_scale_, ImGui::GetIO().DisplayFramebufferScale.x);
  if (scale.x <= 0) glfwGetWindowContentScale(window_, &scale.x, nullptr);
  if (scale == applied_scale_) return;
  applied_scale_ = scale;
  apply_theme(scale.x, scale.y);
  ImGui_ImplOpenGL3_DestroyDeviceObjects();  // They are made again, with the new font.
}

bool Window::begin_frame() {
  ivec2 size(0);
  glfwGetFramebufferSize(window_, &size.x, &size.y);
  if (size.x <= 0 || size.y <= 0 || glfwGetWindowAttrib(window_, GLFW_ICONIFIED) == GLFW_TRUE) {
    buttons_ = {};
    events_.clear();
    compat::release_keys();
    return false;
  }
  ImGui_ImplGlfw_NewFrame();
  match_display_scale();
  ImGui_ImplOpenGL3_NewFrame();
  feed_input();
  ImGui::NewFrame();
  return true;
}

std::optional<ColorImage> Window::end_frame(bool capture) {
  ImGui::Render();
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
  glDisable(GL_SCISSOR_TEST);
  const ImVec4& background = ImGui::GetStyle().Colors[ImGuiCol_WindowBg];
  glClearNamedFramebufferfv(0, GL_COLOR, 0, &background.x);
  ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
  std::optional<ColorImage> picture;
  if (capture) {
    picture.emplace(
        ivec2(to_glm(ImGui::GetIO().DisplaySize) * to_glm(ImGui::GetIO().DisplayFramebufferScale) + 0.5F));
    glReadPixels(0, 0, picture->size.x, picture->size.y, GL_RGBA, GL_UNSIGNED_BYTE, picture->pixels.data());
  }
  if (gl::debug_requested()) gl::check_errors("drawing the window");
  glfwSwapBuffers(window_);
  return picture;
}

}  // namespace shadowlab
