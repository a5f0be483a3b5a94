#include "render/history.h"

namespace shadowlab {

void HistoryParams::declare(ParamList& list) {
  list.choice("fetch", fetch, {"nearest", "bilinear", "catmull_rom"},
              "How history is resampled when the view moves. Catmull-Rom blurs least.");
  list.real("depth_tolerance", depth_tolerance, 0, 1,
            "Relative depth difference beyond which history belongs to another surface.");
  list.real("overscan", overscan, 0, 1,
            "How much larger than the image each frame is drawn, so that pixels enter the view with history.");
}

History::History(const HistoryParams& params, ivec2 size, int values) : params_(params) {
  for (gl::Texture& target : targets_) {
    target = gl::Texture(size, values == 1 ? GL_RG32F : GL_RGBA32F);
    glClearTexImage(target.name(), 0, GL_RED, GL_FLOAT, nullptr);
  }
}

void History::begin(const Frame& frame) {
  has_past_ = frame.age() > 0 && written_at_ + 1 == frame.serial();
  has_motion_ = frame.camera_moved() || frame.objects_moved();
  written_at_ = frame.serial();
  std::swap(targets_[0], targets_[1]);
}

void History::bind(Pass& pass) const {
  // With no motion every fetch lands on a pixel's centre, where all three filters read one tap.
  const Fetch fetch = has_motion_ ? params_.fetch : Fetch::kNearest;
  pass.define("HISTORY_NEAREST", fetch == Fetch::kNearest)
      .define("HISTORY_CATMULL_ROM", fetch == Fetch::kCatmullRom)
      .read("u_history", targets_[1])
      .set("u_history_size", has_past_ ? targets_[1].size() : ivec2(0))
      .set("u_depth_tolerance", params_.depth_tolerance);
}

}  // namespace shadowlab
