// A driver resets the GPU if one submission runs for seconds, as a pass that traces rays can. A flush ends a
// submission, but costs time that no other technique pays. So long passes are cut up only as far as the last
// frame that was measured shows a need, and an ordinary frame has no flush inside it.
#pragma once

#include <cstdint>
#include <optional>

#include "gl/objects.h"

namespace shadowlab {

class WatchdogGuard {
 public:
  // If the driver has no watchdog, it does nothing.
  explicit WatchdogGuard(bool is_needed);

  // The most that may be given to admit() at once. It is Pass::kBatchPixels until a frame has been measured.
  std::int64_t most_pixels() const { return most_pixels_; }
  // Call it before each draw or dispatch of a long pass. It flushes if those before have filled the
  // submission.
  void admit(std::int64_t pixels);

  void begin_frame();
  // `is_submitted` says that the caller flushes after each frame.
  void end_frame(bool is_submitted);

 private:
  // The time from a frame's first long pass to its end. It is read when it is ready, so nothing waits.
  struct Measurement {
    gl::Query start;
    gl::Query end;
    std::int64_t pixels = 0;
    bool has_ended = false;
  };

  bool measures_;
  std::int64_t most_pixels_;
  std::int64_t submitted_pixels_ = 0;
  std::optional<Measurement> measurement_;
};

}  // namespace shadowlab
