#include "viewer/bottom_panel.h"

#include <fmt/format.h>

#include <cmath>

namespace shadowlab {
namespace {

struct Series {
  std::string name;
  ImU32 color;
  std::vector<double> values;  // Oldest first.
};

// The least of 1, 2 or 5 times a power of ten that is not below `value`.
double round_axis(double value) {
  const double decade = std::pow(10, std::floor(std::log10(value)));
  for (const double step : {1, 2, 5}) {
    if (step * decade >= value) return step * decade;
  }
  return 10 * decade;
}

// Lines from 0 up, with each one's name and last value beside them.
void plot(const std::string& title, const std::vector<Series>& lines, int decimals, const Area& area) {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const ImU32 faint = ImGui::GetColorU32(ImGuiCol_TextDisabled);
  double top = std::pow(10, -decimals);
  std::size_t span = 10;  // Steps across the graph.
  float legend_width = 0;
  std::vector<std::string> legend;
  for (const Series& line : lines) {
    span = std::max(span + 1, line.values.size()) - 1;
    for (const double value : line.values) top = std::max(top, value);
    legend.push_back(
        line.values.empty() ? line.name : fmt::format("{} {:.{}f}", line.name, line.values.back(), decimals));
    legend_width = std::max(legend_width, ImGui::CalcTextSize(line.name.c_str()).x + 4 * em());
  }
  top = round_axis(top);
  const Area graph{area.corner + vec2(0, 1.3F * em()), area.size - vec2(legend_width, 1.3F * em())};
  list.PushClipRect(to_imgui(area.corner), to_imgui(area.end()), true);
  list.AddText(to_imgui(area.corner), ImGui::GetColorU32(ImGuiCol_Text), title.c_str());
  list.AddRectFilled(to_imgui(graph.corner), to_imgui(graph.end()), IM_COL32(16, 18, 22, 255), 3);
  list.AddText(to_imgui(graph.corner + em() / 5), faint, fmt::format("{:g}", top).c_str());
  const float row =
      std::min(1.15F * em(), graph.size.y / static_cast<float>(std::max<std::size_t>(lines.size(), 1)));
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const std::vector<double>& values = lines[i].values;
    std::vector<ImVec2> points;
    for (std::size_t k = 0; k < values.size(); ++k) {
      const vec2 back(static_cast<double>(values.size() - 1 - k) / static_cast<double>(span),
                      values[k] / top);
      points.push_back(to_imgui(graph.end() - 1.0F - back * (graph.size - 2.0F)));
    }
    list.AddPolyline(points.data(), static_cast<int>(points.size()), lines[i].color, 0, em() / 10);
    list.AddText({graph.end().x + em() / 3, graph.corner.y + row * static_cast<float>(i)}, lines[i].color,
                 legend[i].c_str());
  }
  list.PopClipRect();
}

std::vector<Series> pass_times(const Pane& pane) {
  std::vector<Series> lines;
  for (std::size_t frame = 0; frame < pane.stats().size(); ++frame) {
    for (const gl::PassTime& pass : pane.stats()[frame].passes) {
      auto line = std::ranges::find(lines, pass.name, &Series::name);
      if (line == lines.end())
        line = lines.insert(line,
                            {pass.name, pane_color(lines.size()), std::vector<double>(pane.stats().size())});
      line->values[frame] = pass.ms;
    }
  }
  return lines;
}

void draw_plots(const Session& session, const Area& area) {
  std::vector<Series> frame_ms;
  std::vector<Series> rmse;
  std::vector<Series> reevaluated;
  for (std::size_t i = 0; i < session.panes.size(); ++i) {
    const Pane& pane = session.panes[i];
    for (auto* lines : {&frame_ms, &rmse, &reevaluated}) lines->push_back({pane_letter(i), pane_color(i)});
    rmse.back().values.assign(pane.rmse().begin(), pane.rmse().end());
    for (const FrameStats& stats : pane.stats()) {
      frame_ms.back().values.push_back(stats.frame_ms);
      reevaluated.back().values.push_back(100 * stats.reevaluated);
    }
  }
  Area next{area.corner, vec2(0, area.size.y)};
  const auto column = [&](float share) {
    return next = {{next.end().x, area.corner.y}, {share * area.size.x, area.size.y}};
  };
  plot("Frame, ms", frame_ms, 1, column(0.22F));
  plot("Passes of " + pane_letter(session.selected) + ", ms", pass_times(session.panes[session.selected]), 1,
       column(0.33F));
  plot("RMSE", rmse, 4, column(0.23F));
  plot("Re-evaluated, %", reevaluated, 0, column(0.22F));
}

void draw_transport(Session& session, Playback& playback) {
  if (ImGui::Button(session.is_running() ? "Pause###play" : "Play###play", {4 * em(), 0}))
    session.toggle_playing();
  describe("play", "Space");
  ImGui::SameLine();
  if (button("Step", "Draw one more frame (right arrow).")) session.step();
  ImGui::SameLine();
  if (button("Replay", "Draw again from frame 0 to here, as \"shadowlab render\" does."))
    session.replay_to(session.frame());
  ImGui::SameLine();
  if (button("Reset history", "Start every temporal technique afresh (R).")) session.reset_history();
  ImGui::SameLine();
  ImGui::Checkbox("animate", &session.animate);
  describe("animate",
           "Turn it off to hold the scene still while frames go on, and watch techniques converge.");
  ImGui::SameLine();
  ImGui::SetNextItemWidth(8 * em());
  ImGui::SliderInt("##cap", &playback.fps_cap, 1, 240, "at most %d fps",
                   ImGuiSliderFlags_Logarithmic | ImGuiSliderFlags_AlwaysClamp);
  describe("cap", "Lower it to watch convergence frame by frame.");
  ImGui::SameLine();
  while (playback.timeline_frames < session.frame()) playback.timeline_frames *= 2;
  int frame = session.frame();
  ImGui::SetNextItemWidth(-1);
  if (ImGui::SliderInt("##frame", &frame, 0, playback.timeline_frames,
                       fmt::format("frame %d, {:.2f} s", session.time()).c_str())) {
    session.playing = false;
    session.seek(frame);
  }
  describe("scrub", "Jump to a frame. Histories start afresh there. Ctrl-click to type.");
}

}  // namespace

void draw_bottom_panel(Session& session, Playback& playback, const Area& area) {
  begin_fixed("playback", area, ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse);
  draw_transport(session, playback);
  draw_plots(session, {to_glm(ImGui::GetCursorScreenPos()), to_glm(ImGui::GetContentRegionAvail())});
  ImGui::End();
}

}  // namespace shadowlab
