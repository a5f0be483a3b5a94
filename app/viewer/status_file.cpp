#include "viewer/status_file.h"

#include <nlohmann/json.hpp>

namespace shadowlab {
namespace {

Json area_json(const Area& area) {
  return {area.corner.x, area.corner.y, area.size.x, area.size.y};
}

Json point_json(const dvec3& point) {
  return {point.x, point.y, point.z};
}

}  // namespace

std::string status_text(const Session& session, const PaneArea& panes, bool is_idle) {
  Json status{
      {"ui_frame", ImGui::GetFrameCount()},
      {"idle", is_idle},
      {"scene", session.scene().name},
      {"frame", session.frame()},
      {"running", session.is_running()},
      {"size", {session.size().x, session.size().y}},
      {"camera", point_json(session.camera().position)},
      {"light", point_json(session.light().position)},
      {"reference_samples", session.scoring().current_truth() != nullptr ? session.scoring().samples() : 0},
      {"scene_fault", session.scene_fault()},
      {"shader_fault", session.shader_fault()},
      {"magnifier", panes.magnifier},
      {"dividers", panes.dividers()},
      {"readouts", panes.readouts()}};
  for (std::size_t i = 0; i < std::min(session.panes.size(), panes.placements().size()); ++i) {
    const Pane& pane = session.panes[i];
    status["panes"].push_back({{"technique", pane.spec().text()},
                               {"view", pane.view},
                               {"fault", pane.fault()},
                               {"rmse", pane.shown_rmse() ? Json(*pane.shown_rmse()) : Json()},
                               {"area", area_json(panes.placements()[i])}});
  }
  for (const auto& [name, area] : named_widgets()) status["widgets"][name] = area_json(area);
  return status.dump(1, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace shadowlab
