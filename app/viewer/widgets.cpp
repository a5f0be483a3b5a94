#include "viewer/widgets.h"

#include <fmt/format.h>

#include <array>
#include <cmath>

#include "base/files.h"
#include "compat/imgui_input.h"

namespace shadowlab {
namespace {

ImVec4 rgb(unsigned hex, float alpha = 1) {
  const vec3 c = vec3(hex >> 16, (hex >> 8) & 0xFF, hex & 0xFF) / 255.0F;
  return {c.r, c.g, c.b, alpha};
}

// The new value as text; empty if it was not changed.
std::string edit_param(const ParamInfo& param, ParamValue value) {
  const char* label = param.name.c_str();
  constexpr ImGuiSliderFlags kFlags = ImGuiSliderFlags_AlwaysClamp | ImGuiSliderFlags_Logarithmic;
  bool changed = false;
  if (auto* flag = std::get_if<bool>(&value)) {
    changed = ImGui::Checkbox(label, flag);
  } else if (auto* real = std::get_if<double>(&value)) {
    changed =
        ImGui::SliderScalar(label, ImGuiDataType_Double, real, &param.low, &param.high, kRealFormat, kFlags);
  } else if (auto* whole = std::get_if<int>(&value); whole != nullptr && param.name != "map_size") {
    changed = ImGui::SliderInt(label, whole, static_cast<int>(param.low), static_cast<int>(param.high), "%d",
                               kFlags);
  } else {
    std::vector<ViewInfo> options;
    for (const std::string& choice : param.choices) options.push_back({choice});
    for (double size = param.low; whole != nullptr && size <= param.high; size *= 2)
      options.push_back({to_text(size)});
    std::string chosen = to_text(value);
    return combo(param.name, chosen, options) ? chosen : "";
  }
  return changed ? to_text(value) : "";
}

}  // namespace

void apply_theme(float content_scale, float framebuffer_scale) {
  constexpr float kFontPixels = 15;
  ImGuiIO& io = ImGui::GetIO();
  io.Fonts->Clear();
  static constexpr std::array<ImWchar, 7> kGlyphs{0x20, 0x24F, 0x370, 0x4FF, 0x2010, 0x2027, 0};
  ImFontConfig fallback;
  fallback.SizePixels = std::round(kFontPixels * content_scale);
  if (is_file(font_file())) {
    io.Fonts->AddFontFromFileTTF(font_file().c_str(), fallback.SizePixels, nullptr, kGlyphs.data());
  } else {
    io.Fonts->AddFontDefault(&fallback);
  }
  io.FontGlobalScale = 1 / framebuffer_scale;

  ImGuiStyle& style = ImGui::GetStyle() = ImGuiStyle();
  style.WindowPadding = {10, 10};
  style.FramePadding = {7, 3};
  style.ItemSpacing = {6, 5};
  style.WindowBorderSize = 0;
  style.FrameRounding = style.GrabRounding = style.PopupRounding = style.TabRounding = 4;
  style.ScaleAllSizes(content_scale / framebuffer_scale);
  const auto paint = [&](std::initializer_list<ImGuiCol> parts, ImVec4 color) {
    for (const ImGuiCol part : parts) style.Colors[part] = color;
  };
  paint({ImGuiCol_Text}, rgb(0xE4E7EC));
  paint({ImGuiCol_TextDisabled}, rgb(0x8B93A1));
  paint({ImGuiCol_WindowBg, ImGuiCol_ScrollbarBg}, rgb(0x1B1E24));
  paint({ImGuiCol_PopupBg}, rgb(0x252932));
  paint({ImGuiCol_FrameBg, ImGuiCol_Header, ImGuiCol_Tab, ImGuiCol_Separator}, rgb(0x2C313B));
  paint({ImGuiCol_Button, ImGuiCol_TitleBgActive}, rgb(0x39404D));
  paint({ImGuiCol_FrameBgHovered, ImGuiCol_HeaderHovered, ImGuiCol_ButtonHovered, ImGuiCol_TabHovered},
        rgb(0x48536A));
  paint({ImGuiCol_FrameBgActive, ImGuiCol_HeaderActive, ImGuiCol_ButtonActive, ImGuiCol_TabActive},
        rgb(0x3F5F96));
  paint({ImGuiCol_CheckMark, ImGuiCol_SliderGrabActive}, rgb(0x7FB0FF));
  paint({ImGuiCol_SliderGrab}, rgb(0x7FB0FF, 0.45F));
  paint({ImGuiCol_ModalWindowDimBg}, rgb(0, 0.5F));
}

ImU32 pane_color(std::size_t index) {
  // The first four follow Okabe and Ito's palette for colour-blind readers.
  constexpr std::array<unsigned, 8> kColors{0x56B4E9, 0xE69F00, 0x2EC49A, 0xE08FBD,
                                            0xF0E442, 0xB8BEC9, 0xF0703C, 0x8F86F2};
  return ImGui::ColorConvertFloat4ToU32(rgb(kColors[index % kColors.size()]));
}

std::string pane_letter(std::size_t index) {
  return {static_cast<char>('A' + index)};
}

void begin_fixed(const char* name, const Area& area, ImGuiWindowFlags flags) {
  ImGui::SetNextWindowPos(to_imgui(area.corner));
  ImGui::SetNextWindowSize(to_imgui(glm::max(area.size, 1.0F)));
  ImGui::Begin(name, nullptr,
               flags | ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove |
                   ImGuiWindowFlags_NoBringToFrontOnFocus);
}

void draw_plate(vec2 position, vec2 anchor, const std::string& text, ImU32 accent) {
  const vec2 padding = glm::round(em() * vec2(0.55F, 0.25F));
  const vec2 size = to_glm(ImGui::CalcTextSize(text.c_str())) + 2.0F * padding;
  const vec2 corner = glm::floor(position - anchor * size);
  ImDrawList& list = *ImGui::GetWindowDrawList();
  list.AddRectFilled(to_imgui(corner), to_imgui(corner + size), IM_COL32(16, 18, 22, 210));
  list.AddRectFilled(to_imgui(corner), to_imgui(corner + vec2(std::round(em() / 4), size.y)), accent);
  list.AddText(to_imgui(corner + padding), ImGui::GetColorU32(ImGuiCol_Text), text.c_str());
}

std::map<std::string, Area>& named_widgets() {
  static std::map<std::string, Area> widgets;
  return widgets;
}

void describe(const std::string& name, const std::string& help) {
  if (ImGui::IsItemVisible())
    named_widgets()[name] = {to_glm(ImGui::GetItemRectMin()), to_glm(ImGui::GetItemRectSize())};
  if (help.empty() || !ImGui::IsItemHovered() || ImGui::IsItemActive()) return;
  ImGui::BeginTooltip();
  ImGui::PushTextWrapPos(24 * em());
  ImGui::TextUnformatted(help.c_str());
  ImGui::PopTextWrapPos();
  ImGui::EndTooltip();
}

bool button(const std::string& label, const std::string& help, const std::string& name) {
  const bool pressed = ImGui::Button(label.c_str());
  describe(name.empty() ? label : name, help);
  return pressed;
}

bool combo(const std::string& label, std::string& chosen, const std::vector<ViewInfo>& options) {
  if (!ImGui::BeginCombo(label.c_str(), chosen.c_str(), ImGuiComboFlags_HeightLargest)) {
    const auto present = std::ranges::find(options, chosen, &ViewInfo::name);
    describe(label, present != options.end() ? present->help : "");
    return false;
  }
  bool changed = false;
  for (const auto& [name, help] : options) {
    if (ImGui::Selectable(name.c_str(), name == chosen)) changed = std::exchange(chosen, name) != name;
    describe(label + "/" + name, help);
  }
  ImGui::EndCombo();
  return changed;
}

void edit_params(TechniqueSpec& spec) {
  for (const ParamInfo& param : spec.info().params) {
    const std::string text = edit_param(param, spec.value(param.name));
    if (!text.empty()) spec.set(param.name, text);
    if (ImGui::IsItemClicked(ImGuiMouseButton_Right)) spec.unset(param.name);
    describe(param.name,
             fmt::format("{}\nRange: {}. Default: {} (right-click).\nCtrl-click a slider to type.",
                         param.help, param.range_text(), to_text(param.default_value)));
  }
}

bool shortcut(int glfw_key, bool repeat) {
  return !ImGui::GetIO().WantTextInput && !ImGui::IsPopupOpen("", ImGuiPopupFlags_AnyPopup) &&
         compat::is_key_pressed(glfw_key, repeat);
}

}  // namespace shadowlab
