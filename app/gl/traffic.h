// Counts the GL calls that split a frame or make the CPU wait for the GPU, while it lives.
#pragma once

namespace shadowlab::gl {

// One at a time. It takes the place of those functions, so it sees a plug-in's calls too.
class TrafficCounter {
 public:
  struct Counts {
    int flushes = 0;
    int stalls = 0;  // glFinish, reading back, and waiting on a fence.
  };

  TrafficCounter();
  ~TrafficCounter();
  TrafficCounter(const TrafficCounter&) = delete;
  TrafficCounter& operator=(const TrafficCounter&) = delete;

  static Counts counts();
};

}  // namespace shadowlab::gl
