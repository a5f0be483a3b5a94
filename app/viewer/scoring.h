// Keeps the panes' errors up to date without ever waiting for the ray tracer.
#pragma once

#include <memory>
#include <vector>

#include "viewer/background_reference.h"
#include "viewer/pane.h"

namespace shadowlab {

// A pane is only ever compared with the truth of the very frame that it drew. While the scene moves,
// errors therefore come a little late, and skip frames.
class Scoring {
 public:
  // Call it once a UI frame. `drew` says that the panes have new frames.
  void update(std::vector<Pane>& panes, const std::shared_ptr<const Scene>& scene, std::size_t light,
              int frame, bool drew);
  // The scene has been replaced.
  void forget();

  // Of the frame that was scored last.
  int frame() const { return scored_frame_; }
  int samples() const { return truth_.samples; }
  const std::string& fault() const { return truth_.fault; }
  // The truth of what the panes show now, if it has been traced.
  const Image<float>* current_truth() const {
    return is_current_ && has_answer_ ? &truth_.visibility : nullptr;
  }

 private:
  BackgroundReference tracer_;
  std::optional<BackgroundReference::Job> job_;  // Without its surfaces.
  ivec2 job_size_{0};
  bool has_answer_ = false;
  bool is_current_ = false;
  BackgroundReference::Result truth_;
  int held_frame_ = 0;
  int scored_frame_ = 0;
};

}  // namespace shadowlab
