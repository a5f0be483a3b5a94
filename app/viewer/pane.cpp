#include "viewer/pane.h"

#include "base/error.h"
#include "measure/metrics.h"

namespace shadowlab {
namespace {

template <class T>
void remember(std::deque<T>& recent, T value) {
  recent.push_back(std::move(value));
  if (recent.size() > Pane::kKeptFrames) recent.pop_front();
}

}  // namespace

std::vector<ViewInfo> Pane::views() const {
  std::vector<ViewInfo> views = spec_.views();
  views.insert(views.begin() + 2, {kErrorView, "The error of visibility against the ray-traced reference."});
  return views;
}

void Pane::apply_draft() {
  if (draft == spec_) return;
  spec_ = draft;
  const std::vector<ViewInfo> offered = views();
  if (std::ranges::find(offered, view, &ViewInfo::name) == offered.end()) view = offered.front().name;
  restart();
}

void Pane::restart() {
  Pane fresh(spec_);
  fresh.draft = draft;
  fresh.view = view;
  *this = std::move(fresh);
}

void Pane::render(Device& device, const GpuScene& scene, ivec2 size, gl::Clock clock, double time,
                  bool is_paused) {
  if (!fault_.empty()) return;
  drawn_ = nullptr;
  is_held_shown_ = false;
  try {
    if (!renderer_) renderer_ = std::make_unique<Renderer>(device, scene, spec_, size, clock);
    if (is_paused) renderer_->fit_at_once();
    renderer_->render(time);
  } catch (const Error& error) {
    fault_ = error.what();
  }
}

void Pane::collect_stats() {
  if (renderer() == nullptr) return;
  for (FrameStats& stats : renderer_->take_stats(false)) {
    if (!stats.had_setup) remember(stats_, std::move(stats));
  }
}

void Pane::hold_visibility(std::size_t light) {
  held_ = {};
  try {
    if (renderer() != nullptr) held_ = renderer_->read_visibility(light);
  } catch (const Error& error) {
    fault_ = error.what();
  }
  is_held_scored_ = false;
  is_held_shown_ = true;
}

std::optional<double> Pane::shown_rmse() const {
  return is_held_scored_ && is_held_shown_ && renderer() != nullptr ? std::optional(rmse_.back())
                                                                    : std::nullopt;
}

void Pane::forget_scores() {
  rmse_.clear();
  held_ = {};
  error_ = {};
  is_held_scored_ = false;
}

void Pane::score(const Image<float>& truth) {
  if (held_.size != truth.size) return;
  const Image<float> error = error_image(held_, truth);
  Mean squares;
  add_squared_errors(squares, error);
  if (const std::optional<double> rmse = squares.root()) {
    if (std::exchange(is_held_scored_, true)) rmse_.pop_back();  // A finer truth replaces the figure.
    remember(rmse_, *rmse);
  } else {  // With nothing to score, neither 0 nor an old figure is true.
    rmse_.clear();
    is_held_scored_ = false;
  }
  if (error_.size() != error.size) error_ = gl::Texture(error.size, GL_RGBA8);
  error_.upload(GL_RGBA, GL_UNSIGNED_BYTE, error_picture(error, kFullScaleError).pixels.data(), ivec2(0),
                error.size);
}

const gl::Texture* Pane::texture(std::size_t light) {
  if (renderer() == nullptr) return nullptr;
  if (view == kErrorView) return error_ ? &error_ : nullptr;
  if (drawn_ == nullptr || drawn_as_ != std::pair(view, light)) {
    drawn_as_ = {view, light};
    try {
      drawn_ = &renderer_->view(view, light);
    } catch (const Error& error) {
      fault_ = error.what();
      drawn_ = nullptr;
    }
  }
  return drawn_;
}

PaneImage Pane::image(std::size_t light) {
  const gl::Texture* shown = texture(light);
  if (shown == nullptr) return {};
  const ivec2 size = renderer_->viewport().image_size;
  return {shown->name(), size, (shown->size() - size) / 2};
}

ColorImage Pane::read_image(std::size_t light) {
  const ivec2 margin = image(light).margin;
  const gl::Texture* shown = texture(light);
  return shown != nullptr ? shown->download<u8vec4>(GL_RGBA, GL_UNSIGNED_BYTE, margin) : ColorImage();
}

}  // namespace shadowlab
