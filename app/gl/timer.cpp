#include "gl/timer.h"

#include <algorithm>

namespace shadowlab::gl {

const char* name_of(Clock clock) {
  if (clock == Clock::kGpuQueries) return "gpu_queries";
  return clock == Clock::kFencedWall ? "fenced_wall" : "none";
}

void FrameTimer::begin_frame() {
  current_.clear();
  lap("", false);
}

void FrameTimer::lap(const std::string& name, bool is_shadow) {
  Query query;
  if (clock_ == Clock::kFencedWall) glFinish();
  if (clock_ == Clock::kGpuQueries) {
    if (spare_queries_.empty()) spare_queries_.push_back(make_query(GL_TIMESTAMP));
    query = std::move(spare_queries_.back());
    spare_queries_.pop_back();
    glQueryCounter(query.get(), GL_TIMESTAMP);
    // An idle GPU should stamp it now. Left in the driver's batch, CPU time would land in the wrong lap.
    glFlush();
  }
  current_.push_back({{name, is_shadow}, std::chrono::steady_clock::now(), std::move(query)});
}

void FrameTimer::end_frame() {
  finished_.push_back(std::exchange(current_, {}));
}

std::optional<std::vector<PassTime>> FrameTimer::take(bool wait) {
  if (finished_.empty()) return std::nullopt;
  std::vector<Mark>& marks = finished_.front();
  if (clock_ == Clock::kGpuQueries && !wait && !is_ready(marks.back().gpu_time)) return std::nullopt;

  std::vector<PassTime> passes;
  for (std::size_t i = 1; i < marks.size(); ++i) {
    auto pass = std::ranges::find(passes, marks[i].pass.name, &PassTime::name);
    if (pass == passes.end()) pass = passes.insert(pass, marks[i].pass);
    if (clock_ == Clock::kGpuQueries) {
      pass->ms += 1e-6 * static_cast<double>(result_of(marks[i].gpu_time) - result_of(marks[i - 1].gpu_time));
    } else if (clock_ == Clock::kFencedWall) {
      pass->ms +=
          std::chrono::duration<double, std::milli>(marks[i].cpu_time - marks[i - 1].cpu_time).count();
    }
  }
  for (Mark& mark : marks) {
    if (mark.gpu_time.get() != 0) spare_queries_.push_back(std::move(mark.gpu_time));
  }
  finished_.pop_front();
  return passes;
}

}  // namespace shadowlab::gl
