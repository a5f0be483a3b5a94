#include "viewer/pane_area.h"

#include <fmt/format.h>

#include "measure/metrics.h"
#include "viewer/controls.h"

namespace shadowlab {
namespace {

// Draws a rectangle of the image's pixels, counted from its top left, onto `area`.
void draw_image(const PaneImage& image, const Area& pixels, const Area& area) {
  if (image.texture == 0) return;
  const auto uv = [&](vec2 pixel) {
    const vec2 share = (pixel + vec2(image.margin)) / vec2(image.size + 2 * image.margin);
    return ImVec2(share.x, 1 - share.y);
  };
  // NOLINTNEXTLINE(performance-no-int-to-ptr): ImGui's handle for a GL texture.
  auto* handle = reinterpret_cast<ImTextureID>(static_cast<std::uintptr_t>(image.texture));
  ImGui::GetWindowDrawList()->AddImage(handle, to_imgui(area.corner), to_imgui(area.end()), uv(pixels.corner),
                                       uv(pixels.end()));
}

std::string label_of(const Session& session, const Pane& pane, std::size_t index) {
  std::string label = pane_letter(index) + "  " + pane.spec().text();
  if (pane.view != "shaded") label += "  [" + pane.view + "]";
  std::string figures;
  if (!pane.stats().empty()) figures = fmt::format("shadow {:.1f} ms   ", pane.stats().back().shadow_ms);
  if (const std::optional<double> rmse = pane.shown_rmse()) {
    figures += fmt::format("RMSE {:.3g}", *rmse);
  } else if (session.is_running() && !pane.rmse().empty()) {  // The truth lags behind a running scene.
    figures += fmt::format("frame {} had RMSE {:.3g}", session.scoring().frame(), pane.rmse().back());
  }
  return figures.empty() ? label : label + "\n" + figures;
}

void draw_legend(const Session& session, const Area& area) {
  const vec2 corner(area.corner.x + em() / 2, area.end().y - em() / 2);
  const Scoring& scoring = session.scoring();
  if (scoring.samples() == 0) {
    draw_plate(corner, {0, 1},
               session.measure_error ? "Tracing the reference..." : "Turn on \"measure error\"");
    return;
  }
  const std::string room(26, ' ');
  draw_plate(corner, {0, 1},
             fmt::format("Frame {}, against {} rays\n0{}{}+", scoring.frame(), scoring.samples(), room,
                         kFullScaleError));
  constexpr int kSteps = 32;
  const vec2 size((ImGui::CalcTextSize(room.c_str()).x - em() / 2) / kSteps, 0.75F * em());
  for (int i = 0; i < kSteps; ++i) {
    const u8vec4 color = heat_color(static_cast<float>(i) / (kSteps - 1));
    const vec2 at = corner + vec2(1.35F * em() + static_cast<float>(i) * size.x, -1.1F * em());
    ImGui::GetWindowDrawList()->AddRectFilled(to_imgui(at), to_imgui(at + size),
                                              IM_COL32(color.r, color.g, color.b, 255));
  }
}

std::string readout_of(const Session& session, const Pane& pane, ivec2 pixel) {
  if (pane.renderer() == nullptr) return "";
  const float visibility = pane.renderer()->read_visibility_at(pixel, session.light_index);
  std::string text = fmt::format("visibility {:.3f}", visibility);
  const Image<float>* truth = session.scoring().current_truth();
  if (truth == nullptr || !truth->contains(pixel)) return text;
  const float expected = truth->at(pixel.x, pixel.y);
  return text + (expected == kUnscored
                     ? "\nnot scored"
                     : fmt::format("\ntruth {:.3f} ({:+.3f})", expected, visibility - expected));
}

}  // namespace

Area PaneArea::cell(const Area& area, std::size_t index, std::size_t count) const {
  if (wipe) return area;
  constexpr float kGap = 2;
  const int columns = count == 4 ? 2 : static_cast<int>(count);
  const vec2 cells(columns, count == 4 ? 2 : 1);
  const vec2 size = glm::max(glm::floor((area.size + kGap) / cells) - kGap, 1.0F);
  return {area.corner + vec2(index % columns, index / columns) * (size + kGap), size};
}

ivec2 PaneArea::render_size(const Area& area, std::size_t count) const {
  const vec2 pixels = cell(area, 0, count).size * to_glm(ImGui::GetIO().DisplayFramebufferScale);
  return fixed_size.value_or(glm::max(ivec2(pixels * render_scale), 1));
}

Area PaneArea::visible_part(std::size_t index) const {
  const Area& whole = placements_[index];
  if (!wipe) return whole;
  const float left = std::round(whole.size.x * (index > 0 ? dividers_[index - 1] : 0));
  const float right = std::round(whole.size.x * (index < dividers_.size() ? dividers_[index] : 1));
  return {whole.corner + vec2(left, 0), {right - left, whole.size.y}};
}

void PaneArea::drag_dividers() {
  const Area& whole = placements_.front();
  for (std::size_t i = 0; i < dividers_.size(); ++i) {
    const std::string name = fmt::format("divider {}", i + 1);
    const float x = visible_part(i).end().x;
    ImGui::SetCursorScreenPos({x - em() / 2, whole.corner.y});
    ImGui::InvisibleButton(name.c_str(), {em(), std::max(whole.size.y, 1.0F)});
    describe(name);
    if (ImGui::IsItemHovered() || ImGui::IsItemActive()) ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeEW);
    if (ImGui::IsItemActive()) {
      dividers_[i] =
          std::clamp((ImGui::GetIO().MousePos.x - whole.corner.x) / whole.size.x,
                     i > 0 ? dividers_[i - 1] : 0, i + 1 < dividers_.size() ? dividers_[i + 1] : 1);
    }
  }
}

void PaneArea::draw_magnifiers(Session& session, vec2 image_point) {
  const vec2 image_size(session.size());
  const ivec2 pixel = glm::min(ivec2(image_point * image_size), session.size() - 1);
  const Area& first = placements_.front();
  const float edge = std::floor(std::min(11 * em(), 0.45F * std::min(first.size.x, first.size.y)));
  const vec2 span(std::max(edge / static_cast<float>(zoom) * image_size.x / first.size.x, 3.0F));
  const Area pixels{vec2(pixel) + 0.5F - span / 2.0F, span};
  // The lenses sit at the lower right, and move up when the cursor comes there.
  const vec2 to_corner = (1.0F - image_point) * first.size;
  const bool is_in_the_way = to_corner.y < edge + 3 * em() && (wipe || to_corner.x < edge + 2 * em());
  ImDrawList& list = *ImGui::GetWindowDrawList();
  for (std::size_t i = 0; i < session.panes.size(); ++i) {
    const Area& whole = placements_[i];
    const vec2 to_screen = whole.size / image_size;
    list.AddRect(to_imgui(whole.corner + pixels.corner * to_screen),
                 to_imgui(whole.corner + pixels.end() * to_screen), IM_COL32_WHITE);
    const float later = wipe ? static_cast<float>(session.panes.size() - 1 - i) : 0;
    Area lens{whole.end() - vec2(edge + em() / 2) * vec2(1 + later, 1), vec2(edge)};
    if (is_in_the_way) lens.corner.y = whole.corner.y + 6 * em();
    draw_image(session.panes[i].image(session.light_index), pixels, lens);
    list.AddRect(to_imgui(lens.corner), to_imgui(lens.end()), pane_color(i), 0, 0, 2);
    const vec2 centre = lens.corner + edge / 2;
    const vec2 half_pixel = edge / span / 2.0F + 1.0F;
    list.AddRect(to_imgui(centre - half_pixel), to_imgui(centre + half_pixel), pane_color(i));
    readouts_.push_back(readout_of(session, session.panes[i], {pixel.x, session.size().y - 1 - pixel.y}));
    draw_plate({lens.end().x, lens.corner.y - 2}, {1, 1}, readouts_.back());
  }
}

void PaneArea::draw(Session& session, const Area& area) {
  const std::size_t count = session.panes.size();
  if (dividers_.size() != count - 1) {
    dividers_.clear();
    for (std::size_t i = 1; i < count; ++i)
      dividers_.push_back(static_cast<float>(i) / static_cast<float>(count));
  }
  placements_.clear();
  for (std::size_t i = 0; i < count; ++i) {
    Area place = cell(area, i, count);
    if (fixed_size) {  // Pixel for pixel if it fits, in the middle of its cell.
      const vec2 natural = vec2(*fixed_size) / to_glm(ImGui::GetIO().DisplayFramebufferScale);
      const vec2 size = natural * std::min({1.0F, place.size.x / natural.x, place.size.y / natural.y});
      place = {glm::floor(place.corner + (place.size - size) / 2.0F), size};
    }
    placements_.push_back(place);
  }

  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {0, 0});
  begin_fixed(
      "panes", area,
      ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse | ImGuiWindowFlags_NoBackground);
  ImGui::PopStyleVar();
  if (wipe) drag_dividers();  // Before the backdrop, so that they get the mouse first.
  ImGui::SetCursorScreenPos(to_imgui(area.corner));
  ImGui::InvisibleButton("navigate", to_imgui(glm::max(area.size, 1.0F)),
                         ImGuiButtonFlags_MouseButtonLeft | ImGuiButtonFlags_MouseButtonRight |
                             ImGuiButtonFlags_MouseButtonMiddle);
  const bool is_pointing = ImGui::IsItemHovered() && !ImGui::IsItemActive();
  const bool was_clicked = ImGui::IsItemClicked();
  navigate(session, ImGui::IsItemHovered(), ImGui::IsItemActive(), placements_.front().size.y);

  std::optional<vec2> image_point;
  const vec2 mouse = to_glm(ImGui::GetIO().MousePos);
  ImDrawList& list = *ImGui::GetWindowDrawList();
  for (std::size_t i = 0; i < count; ++i) {
    Pane& pane = session.panes[i];
    const Area part = visible_part(i);
    if (part.contains(mouse)) image_point = (mouse - placements_[i].corner) / placements_[i].size;
    if (part.contains(mouse) && was_clicked) session.selected = i;
    list.PushClipRect(to_imgui(part.corner), to_imgui(part.end()), true);
    draw_image(pane.image(session.light_index), {vec2(0), session.size()}, placements_[i]);
    draw_plate(part.corner + em() / 2, {0, 0}, label_of(session, pane, i), pane_color(i));
    if (pane.view == Pane::kErrorView) draw_legend(session, part);
    list.AddText(nullptr, 0, to_imgui(part.corner + vec2(1, 4) * em()), IM_COL32(255, 150, 140, 255),
                 pane.fault().c_str(), nullptr, part.size.x - 2 * em());
    list.PopClipRect();
    if (wipe && i > 0) {
      list.AddRectFilled({part.corner.x - 1, part.corner.y}, {part.corner.x + 1, part.end().y},
                         IM_COL32_WHITE);
      list.AddCircleFilled({part.corner.x, part.corner.y + part.size.y / 2}, em() / 2, IM_COL32_WHITE);
    }
  }
  readouts_.clear();
  if (magnifier && is_pointing && image_point) draw_magnifiers(session, *image_point);
  ImGui::End();
}

}  // namespace shadowlab
