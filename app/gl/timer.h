// Times the passes of a frame.
#pragma once

#include <chrono>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "gl/objects.h"

namespace shadowlab::gl {

enum class Clock {
  kNone,        // Nothing is measured, and nothing waits.
  kGpuQueries,  // Timestamp queries, read back frames later.
  kFencedWall,  // The wall clock, after glFinish at the end of each pass.
};

const char* name_of(Clock clock);

struct PassTime {
  std::string name;
  bool is_shadow = false;  // Whether the shadow technique caused it.
  double ms = 0;
};

// A frame is cut into laps with no gaps: a pass runs from the end of the one before it to its own end,
// so the CPU work that prepares it is part of it, and the passes add up to the frame.
class FrameTimer {
 public:
  explicit FrameTimer(Clock clock) : clock_(clock) {}

  void begin_frame();
  // Laps of one name within a frame are added up.
  void lap(const std::string& name, bool is_shadow);
  void end_frame();

  // The oldest frame not yet taken. Unless `wait`, nothing while the GPU is still on it.
  std::optional<std::vector<PassTime>> take(bool wait);

 private:
  struct Mark {
    PassTime pass;
    std::chrono::steady_clock::time_point cpu_time;
    Query gpu_time;
  };

  Clock clock_;
  std::vector<Mark> current_;
  std::deque<std::vector<Mark>> finished_;
  std::vector<Query> spare_queries_;
};

}  // namespace shadowlab::gl
