#include "viewer/scoring.h"

namespace shadowlab {

void Scoring::forget() {
  job_.reset();
  truth_ = {};
  has_answer_ = is_current_ = false;
}

void Scoring::update(std::vector<Pane>& panes, const std::shared_ptr<const Scene>& scene, std::size_t light,
                     int frame, bool drew) {
  const auto score_all = [&] {
    for (Pane& pane : panes) pane.score(truth_.visibility);
    scored_frame_ = held_frame_;
  };
  if (auto result = tracer_.take(); result && job_) {
    truth_ = std::move(*result);
    has_answer_ = true;
    score_all();
  }

  const auto live = std::ranges::find_if(panes, [](const Pane& pane) { return pane.renderer() != nullptr; });
  if (live == panes.end()) return;
  const Renderer& renderer = *live->renderer();
  const ivec2 size = renderer.viewport().image_size;
  is_current_ =
      job_ && job_->light == light && job_size_ == size && job_->snapshot.same_as(renderer.snapshot());
  if (!is_current_ && job_ && !has_answer_) return;  // Let it give one answer first.

  const bool is_new = !is_current_;
  if (is_new) {
    job_ = {scene, renderer.snapshot(), {}, light};
    job_size_ = size;
    has_answer_ = false;
    is_current_ = true;
    tracer_.start({scene, renderer.snapshot(), renderer.read_surfaces(), light});
  }
  held_frame_ = frame;
  for (Pane& pane : panes) {
    if (!is_new && !drew && pane.is_holding()) continue;
    pane.hold_visibility(light);
    if (!has_answer_) continue;
    pane.score(truth_.visibility);
    scored_frame_ = frame;
  }
}

}  // namespace shadowlab
