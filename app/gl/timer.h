// Times the passes of a frame.
#pragma once

#include <chrono>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "base/pass_time.h"
#include "gl/objects.h"

namespace shadowlab::gl {

enum class Clock {
  kNone,        // Nothing is measured, and nothing waits.
  kGpuQueries,  // Timestamp queries, read back frames later.
  kFencedWall,  // The wall clock, after glFinish at the end of each pass.
};

const char* name_of(Clock clock);

// How many bits the current context's timestamps have; 0 if it has no GPU clock.
int timestamp_bits();
// Nanoseconds from one stamp to a later one, on a counter of so many bits, which may have wrapped once.
std::uint64_t elapsed_ticks(std::uint64_t from, std::uint64_t to, int bits);

using shadowlab::PassTime;

// A frame is cut into laps with no gaps: a pass runs from the end of the one before it to its own end, so the
// passes add up to the frame. By the wall clock, a lap holds the CPU work that prepares it. With queries,
// a frame goes to the GPU in one piece, so that the GPU waits for the CPU between frames and not within them.
class FrameTimer {
 public:
  // Throws InputError if the driver lacks the clock.
  explicit FrameTimer(Clock clock);

  void begin_frame();
  // Laps of one name within a frame are added up.
  void lap(const std::string& name, bool is_shadow);
  // The time since the last lap belongs to no pass.
  void skip_lap() { lap("", false); }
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
  int timestamp_bits_ = 0;
  double lap_start_cpu_ms_ = 0;
  std::vector<Mark> current_;
  std::deque<std::vector<Mark>> finished_;
  std::vector<Query> spare_queries_;
};

}  // namespace shadowlab::gl
