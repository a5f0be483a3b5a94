// The GLFW window, its GL context, and Dear ImGui.
#pragma once

#include <array>
#include <deque>
#include <optional>
#include <utility>
#include <vector>

#include "base/files.h"
#include "base/image.h"

struct GLFWwindow;

namespace shadowlab {

class Window {
 public:
  // `scale` overrides the display's own; 0 keeps it. Throws Error if there is no display or no GL 4.5.
  explicit Window(float scale);
  ~Window();
  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;

  bool should_close() const;
  void close();
  void set_title(const std::string& title);

  // Takes events, waiting up to `seconds` for the first.
  void poll(double seconds);
  // Whether clicks or keys are still waiting for a UI frame.
  bool has_pending_input() const { return !events_.empty(); }
  std::vector<fs::path> take_dropped_files() { return std::exchange(dropped_, {}); }

  // False, with nothing begun, while the window is minimised.
  bool begin_frame();
  // Draws the UI and shows it. If `capture`, returns what it shows.
  std::optional<ColorImage> end_frame(bool capture);

 private:
  struct Event {
    enum class Kind { kButton, kKey, kCharacter } kind;
    int code;
    int action;
    vec2 cursor;
  };

  void install_callbacks();
  void feed_input();
  void match_display_scale();

  GLFWwindow* window_ = nullptr;
  float forced_scale_;
  vec2 applied_scale_{0};  // Of the content, and of the framebuffer.
  std::deque<Event> events_;
  std::vector<fs::path> dropped_;
  vec2 cursor_{-1e9F};
  vec2 fed_cursor_{0};
  std::array<bool, 3> buttons_{};
};

}  // namespace shadowlab
