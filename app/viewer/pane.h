// One technique in the viewer, with its own state and its recent figures.
#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <string>

#include "render/renderer.h"

namespace shadowlab {

// A texture, and the part of it that is the image.
struct PaneImage {
  GLuint texture = 0;
  ivec2 size{0};
  ivec2 margin{0};
};

class Pane {
 public:
  static constexpr std::size_t kKeptFrames = 120;
  static constexpr const char* kErrorView = "error";

  explicit Pane(const TechniqueSpec& spec) : draft(spec), spec_(spec) {}

  const TechniqueSpec& spec() const { return spec_; }
  std::vector<ViewInfo> views() const;
  // Takes over the draft, if it differs.
  void apply_draft();
  // The next frame is drawn by a new renderer, with no history.
  void restart();
  bool needs_frame() const { return !renderer_ && fault_.empty(); }

  // A failure is kept in fault(), and the pane rests until the next restart.
  void render(Device& device, const GpuScene& scene, ivec2 size, gl::Clock clock, double time,
              bool is_paused);
  Renderer* renderer() const { return fault_.empty() ? renderer_.get() : nullptr; }
  const std::string& fault() const { return fault_; }
  void collect_stats();
  const std::deque<FrameStats>& stats() const { return stats_; }

  // Keeps the present visibility, for score() to compare when that frame's truth has been traced.
  void hold_visibility(std::size_t light);
  bool is_holding() const { return !held_.pixels.empty(); }
  void score(const Image<float>& truth);
  const std::deque<double>& rmse() const { return rmse_; }
  // That of the very picture that it shows, if that has been scored.
  std::optional<double> shown_rmse() const;
  void forget_scores();

  // What the chosen view shows; no texture if there is nothing yet.
  PaneImage image(std::size_t light);
  ColorImage read_image(std::size_t light);

  TechniqueSpec draft;  // What the widgets edit.
  std::string view = "shaded";

 private:
  const gl::Texture* texture(std::size_t light);

  TechniqueSpec spec_;
  std::unique_ptr<Renderer> renderer_;
  std::string fault_;
  std::deque<FrameStats> stats_;
  std::deque<double> rmse_;
  Image<float> held_;
  bool is_held_scored_ = false;
  bool is_held_shown_ = false;
  gl::Texture error_;
  const gl::Texture* drawn_ = nullptr;  // The view named by drawn_as_, of the present frame.
  std::pair<std::string, std::size_t> drawn_as_;
};

}  // namespace shadowlab
