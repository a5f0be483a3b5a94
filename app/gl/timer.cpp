#include "gl/timer.h"

#include <algorithm>
#include <ctime>

#include "base/error.h"

namespace shadowlab::gl {
namespace {

double thread_cpu_ms() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return 1e3 * static_cast<double>(now.tv_sec) + 1e-6 * static_cast<double>(now.tv_nsec);
}

}  // namespace

const char* name_of(Clock clock) {
  if (clock == Clock::kGpuQueries) return "gpu_queries";
  return clock == Clock::kFencedWall ? "fenced_wall" : "none";
}

int timestamp_bits() {
  GLint bits = 0;
  glGetQueryiv(GL_TIMESTAMP, GL_QUERY_COUNTER_BITS, &bits);
  return bits;
}

std::uint64_t elapsed_ticks(std::uint64_t from, std::uint64_t to, int bits) {
  return bits >= 64 ? to - from : (to - from) & ((std::uint64_t{1} << bits) - 1);
}

FrameTimer::FrameTimer(Clock clock) : clock_(clock) {
  if (clock != Clock::kGpuQueries) return;
  timestamp_bits_ = timestamp_bits();
  if (timestamp_bits_ == 0)
    throw InputError("this driver has no GPU clock: its timestamps have 0 bits. Use --clock wall");
}

void FrameTimer::begin_frame() {
  current_.clear();
  skip_lap();
}

void FrameTimer::lap(const std::string& name, bool is_shadow) {
  Query query;
  if (clock_ == Clock::kGpuQueries) {
    if (spare_queries_.empty()) spare_queries_.push_back(make_query(GL_TIMESTAMP));
    query = std::move(spare_queries_.back());
    spare_queries_.pop_back();
    glQueryCounter(query.get(), GL_TIMESTAMP);
  }
  const double submitted = thread_cpu_ms();
  const PassTime pass{name, is_shadow, 0, submitted - std::exchange(lap_start_cpu_ms_, submitted)};
  if (clock_ == Clock::kFencedWall) {
    glFinish();
    lap_start_cpu_ms_ = thread_cpu_ms();  // Some drivers spin while they wait.
  }
  current_.push_back({pass, std::chrono::steady_clock::now(), std::move(query)});
}

void FrameTimer::end_frame() {
  if (clock_ == Clock::kGpuQueries) {
    glFlush();
    current_.back().pass.cpu_ms += thread_cpu_ms() - lap_start_cpu_ms_;
  }
  finished_.push_back(std::exchange(current_, {}));
}

std::optional<std::vector<PassTime>> FrameTimer::take(bool wait) {
  if (finished_.empty()) return std::nullopt;
  std::vector<Mark>& marks = finished_.front();
  if (clock_ == Clock::kGpuQueries && !wait && !is_ready(marks.back().gpu_time)) return std::nullopt;

  std::vector<PassTime> passes;
  for (std::size_t i = 1; i < marks.size(); ++i) {
    if (marks[i].pass.name.empty()) continue;
    auto pass = std::ranges::find(passes, marks[i].pass.name, &PassTime::name);
    if (pass == passes.end()) pass = passes.insert(pass, {marks[i].pass.name, marks[i].pass.is_shadow});
    pass->cpu_ms += marks[i].pass.cpu_ms;
    if (clock_ == Clock::kGpuQueries) {
      pass->ms += 1e-6 * static_cast<double>(elapsed_ticks(result_of(marks[i - 1].gpu_time),
                                                           result_of(marks[i].gpu_time), timestamp_bits_));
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
