// The viewer's look, and small helpers over Dear ImGui.
#pragma once

#include <imgui.h>

#include <map>
#include <string>
#include <vector>

#include "base/math.h"
#include "technique/registry.h"

namespace shadowlab {

// For a slider, which also rounds its value to what this shows.
constexpr const char* kRealFormat = "%.5g";

inline ImVec2 to_imgui(vec2 v) {
  return {v.x, v.y};
}
inline vec2 to_glm(ImVec2 v) {
  return {v.x, v.y};
}

// A rectangle in window coordinates, from its top left corner.
struct Area {
  vec2 corner{0};
  vec2 size{0};

  vec2 end() const { return corner + size; }
  bool contains(vec2 p) const {
    return glm::all(glm::greaterThanEqual(p, corner)) && glm::all(glm::lessThan(p, end()));
  }
};

void apply_theme(float content_scale, float framebuffer_scale);
// The height of a line of text: the unit of all layout, so that it follows the display's scale.
inline float em() {
  return ImGui::GetFontSize();
}
ImU32 pane_color(std::size_t index);
std::string pane_letter(std::size_t index);

// Begins a window that fills `area` and cannot be moved. Call ImGui::End() after it.
void begin_fixed(const char* name, const Area& area, ImGuiWindowFlags flags = 0);
// Lines of text on a dark plate. `anchor` says which point of the plate lies at `position`.
void draw_plate(vec2 position, vec2 anchor, const std::string& text, ImU32 accent = 0);

// Gives the last widget a tooltip, and a name by which scripts can find it.
void describe(const std::string& name, const std::string& help = "");
// The places of the widgets named in this frame.
std::map<std::string, Area>& named_widgets();

// These return whether they were used.
bool button(const std::string& label, const std::string& help, const std::string& name = "");
// `options` have a name and a help text.
bool combo(const std::string& label, std::string& chosen, const std::vector<ViewInfo>& options);
// One widget for each of the technique's declared parameters.
void edit_params(TechniqueSpec& spec);

// Whether the key has just been pressed, outside any text field or dialog.
bool shortcut(int glfw_key, bool repeat = false);

}  // namespace shadowlab
