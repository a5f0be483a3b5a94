#include "viewer/side_panel.h"

#include <fmt/format.h>

#include <glm/gtc/type_ptr.hpp>

#include "import/scene_reader.h"
#include "viewer/controls.h"

namespace shadowlab {
namespace {

bool section(const char* title) {
  const bool is_open = ImGui::CollapsingHeader(title, ImGuiTreeNodeFlags_DefaultOpen);
  describe(title);
  return is_open;
}

bool slider(const char* label, double& value, double low, double high, const char* help) {
  const bool changed = ImGui::SliderScalar(label, ImGuiDataType_Double, &value, &low, &high, kRealFormat,
                                           ImGuiSliderFlags_Logarithmic | ImGuiSliderFlags_AlwaysClamp);
  describe(label, help);
  return changed;
}

bool draw_files(Session& session, FileDialog& dialog) {
  static const std::vector<ViewInfo> kScenes = [] {
    std::vector<ViewInfo> scenes;
    for (const std::string& name : builtin_scene_names()) scenes.push_back({name});
    return scenes;
  }();
  std::string name = session.scene().name;
  if (combo("scene", name, kScenes)) session.open((data_dir() / "scenes" / (name + ".json")).string());
  using Action = FileDialog::Action;
  if (button("Open", "Open a scene or model file; or drop one on the window.", "open"))
    dialog.show(Action::kOpen, session);
  ImGui::SameLine();
  if (button("Save", "Save the scene, with the present camera and lights.", "save"))
    dialog.show(Action::kSaveScene, session);
  ImGui::SameLine();
  if (button("Export", "Write a config with which \"shadowlab run\" measures these panes up to this frame.",
             "export")) {
    dialog.show(Action::kExportConfig, session);
  }
  ImGui::SameLine();
  return button("Screenshot", "Save the window and each pane as PNG files in the working folder (F12).");
}

void draw_pane_picker(Session& session) {
  std::vector<Pane>& panes = session.panes;
  for (std::size_t i = 0; i < panes.size(); ++i) {
    const bool is_selected = i == session.selected;
    ImGui::PushStyleColor(ImGuiCol_Button, is_selected ? pane_color(i) : ImGui::GetColorU32(ImGuiCol_Button));
    ImGui::PushStyleColor(ImGuiCol_Text, is_selected ? IM_COL32_BLACK : pane_color(i));
    const bool pressed = ImGui::Button(pane_letter(i).c_str(), {2.2F * em(), 0});
    ImGui::PopStyleColor(2);
    describe("pane " + pane_letter(i), "Edit this pane; or click it.");
    if (pressed) session.selected = i;
    ImGui::SameLine();
  }
  ImGui::BeginDisabled(panes.size() >= Session::kMostPanes);
  if (button("Add", "Add a pane with the same technique and parameters.")) {
    panes.emplace_back(TechniqueSpec(panes[session.selected].spec()));
    session.selected = panes.size() - 1;
  }
  ImGui::EndDisabled();
  ImGui::SameLine();
  ImGui::BeginDisabled(panes.size() <= 1);
  if (button("Remove", "Remove this pane.")) {
    panes.erase(panes.begin() + static_cast<std::ptrdiff_t>(session.selected));
    session.selected = std::min(session.selected, panes.size() - 1);
  }
  ImGui::EndDisabled();
}

void draw_pane(Session& session) {
  Pane& pane = session.panes[session.selected];
  // Either half may be left out, but not both.
  const std::string kNone = "none";
  std::string shadow = pane.draft.shadow_name();
  std::string lod = pane.draft.lod_name();
  const auto pick = [&](const char* label, std::string& name, bool is_lod, bool may_be_none) {
    std::vector<ViewInfo> options;
    for (const TechniqueInfo* info : all_techniques()) {
      if ((info->create_lod != nullptr) == is_lod)
        options.push_back({info->name, info->summary + "\n" + info->citation});
    }
    if (may_be_none) options.push_back({kNone, is_lod ? "Levels switch at once." : "No shadows."});
    std::string chosen = name.empty() ? kNone : name;
    if (!combo(label, chosen, options)) return;
    name = chosen == kNone ? "" : chosen;
    pane.draft = pane.draft.with(shadow, lod);
    // It traces inside the frame, so it starts with few rays.
    if (chosen == "reference") pane.draft.set("samples", "8");
  };
  pick("technique", shadow, false, !lod.empty());
  if (!lod.empty() || session.scene().has_chains()) pick("LOD", lod, true, !shadow.empty());
  combo("view", pane.view, pane.views());
  ImGui::SameLine();
  if (button("All", "Show this view in every pane that has it.")) {
    for (Pane& other : session.panes) {
      const std::vector<ViewInfo> views = other.views();
      if (std::ranges::find(views, pane.view, &ViewInfo::name) != views.end()) other.view = pane.view;
    }
  }
  if (section("Parameters")) edit_params(pane.draft);
}

void draw_display(Session& session, PaneArea& panes) {
  if (ImGui::RadioButton("grid", !panes.wipe)) panes.wipe = false;
  describe("grid", "Panes side by side (Tab).");
  ImGui::SameLine();
  if (ImGui::RadioButton("wipe", panes.wipe)) panes.wipe = true;
  describe("wipe", "Panes as strips of one image; drag the dividers (Tab).");
  ImGui::SameLine();
  ImGui::Checkbox("measure error", &session.measure_error);
  describe("measure error", "Trace the reference in the background. Turn it off for steadier timings.");
  if (ImGui::SliderFloat("render scale", &panes.render_scale, 0.1F, 2, "%.2f", ImGuiSliderFlags_AlwaysClamp))
    panes.fixed_size.reset();
  describe("render scale", fmt::format("Pixels rendered per pixel shown. Panes are {}x{}.", session.size().x,
                                       session.size().y));
  ImGui::SliderInt("##zoom", &panes.zoom, 2, 32, "%dx",
                   ImGuiSliderFlags_AlwaysClamp | ImGuiSliderFlags_Logarithmic);
  ImGui::SameLine();
  ImGui::Checkbox("magnifier", &panes.magnifier);
  describe("magnifier", "Enlarge the same place in every pane, and show its values (M).");
}

void draw_light(Session& session) {
  std::vector<ViewInfo> names;
  for (const SceneLight& light : session.scene().lights)
    names.push_back({fmt::format("{}: {}", names.size() + 1, name_of(light.type))});
  std::string name = names[session.light_index].name;
  if (names.size() > 1 && combo("light", name, names)) {
    session.light_index = std::ranges::find(names, name, &ViewInfo::name) - names.begin();
  }
  Light light = session.light();
  const double reach = std::max(light.distance(), 1e-6);
  bool changed = ImGui::DragScalarN("position", ImGuiDataType_Double, glm::value_ptr(light.position), 3,
                                    static_cast<float>(reach / 200), nullptr, nullptr, "%.4g");
  describe("position", "Drag a number, or Ctrl-drag in a pane.");
  if (light.type == LightType::kRect) {
    changed |= slider("width", light.size.x, 0, 2 * reach, "The light's full edge; or Ctrl-wheel in a pane.");
    changed |= slider("height", light.size.y, 0, 2 * reach, "The light's other edge.");
  }
  if (light.type == LightType::kDisk || light.type == LightType::kPoint) {
    changed |= slider("light radius", light.radius, 0, reach, "Or Ctrl-wheel in a pane.");
  }
  if (light.type == LightType::kDirectional)
    changed |= slider("angle", light.angle, 0, 90, "Angular diameter, in degrees; or Ctrl-wheel in a pane.");
  if (light.has_cone())
    changed |= slider("cone", light.fov, 1, 179, "The full angle that it lights, in degrees.");
  changed |= slider("intensity", light.intensity, 0.01, 100, "1 lights a white surface at the target fully.");
  if (changed) session.change_light(light);
  if (button("Put at camera", "Give the light the camera's position and target (L)."))
    put_light_at_camera(session);
  ImGui::SameLine();
  if (button("Reset##light", "Go back to the scene file's light.", "reset light")) session.restore_light();
}

void draw_camera(Session& session) {
  Camera camera = session.camera();
  if (!camera.is_orthographic() && slider("field of view", camera.fov_y, 5, 150, "Vertical, in degrees."))
    session.move_camera(camera);
  if (button(session.is_recording() ? "Stop recording" : "Record path",
             "Record the camera frame by frame, from frame 0, as the scene's path. Then save or export.",
             "record")) {
    session.toggle_recording();
  }
  ImGui::SameLine();
  ImGui::BeginDisabled(!session.has_own_camera() || session.is_recording());
  if (button("Reset##camera", "Go back to the scene file's camera.", "reset camera"))
    session.restore_camera();
  ImGui::EndDisabled();
}

}  // namespace

bool draw_side_panel(Session& session, PaneArea& panes, FileDialog& dialog, const Area& area) {
  begin_fixed("controls", area);
  ImGui::PushItemWidth(10 * em());
  const bool wants_screenshot = draw_files(session, dialog);
  ImGui::Separator();
  draw_display(session, panes);
  ImGui::Separator();
  draw_pane_picker(session);
  ImGui::PushID(static_cast<int>(session.selected));
  draw_pane(session);
  ImGui::PopID();
  if (section("Light")) draw_light(session);
  if (section("Camera")) draw_camera(session);
  ImGui::PushStyleColor(ImGuiCol_Text, ImGui::GetColorU32(ImGuiCol_TextDisabled));
  ImGui::TextWrapped("%s", kControlsHelp);
  ImGui::PopStyleColor();
  ImGui::PopItemWidth();
  ImGui::End();
  return wants_screenshot;
}

}  // namespace shadowlab
