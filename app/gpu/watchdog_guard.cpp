#include "gpu/watchdog_guard.h"

#include <algorithm>
#include <utility>

#include "gl/timer.h"
#include "gpu/pass.h"

namespace shadowlab {
namespace {

// The shortest limit of common drivers is two seconds. The rest is room for a cut to a harder view.
constexpr double kSubmissionMs = 250;
constexpr std::int64_t kNoLimit = std::int64_t{1} << 60;

}  // namespace

WatchdogGuard::WatchdogGuard(bool is_needed)
    : measures_(is_needed && gl::timestamp_bits() > 0),
      most_pixels_(is_needed ? Pass::kBatchPixels : kNoLimit) {}

void WatchdogGuard::admit(std::int64_t pixels) {
  if (submitted_pixels_ > 0 && submitted_pixels_ + pixels > most_pixels_) {
    glFlush();
    submitted_pixels_ = 0;
  }
  submitted_pixels_ += pixels;
  if (measures_ && !measurement_) {
    measurement_.emplace(Measurement{gl::make_query(GL_TIMESTAMP), gl::make_query(GL_TIMESTAMP)});
    glQueryCounter(measurement_->start.get(), GL_TIMESTAMP);
  }
  if (measurement_ && !measurement_->has_ended) measurement_->pixels += pixels;
}

void WatchdogGuard::begin_frame() {
  if (!measurement_ || !measurement_->has_ended || !gl::is_ready(measurement_->end)) return;
  const std::uint64_t ticks = gl::elapsed_ticks(gl::result_of(measurement_->start),
                                                gl::result_of(measurement_->end), gl::timestamp_bits());
  const double pixels_per_ms =
      static_cast<double>(measurement_->pixels) / (1e-6 * static_cast<double>(ticks + 1));
  most_pixels_ = static_cast<std::int64_t>(
      std::clamp<double>(pixels_per_ms * kSubmissionMs, Pass::kBatchPixels, kNoLimit));
  measurement_.reset();
}

void WatchdogGuard::end_frame(bool is_submitted) {
  if (is_submitted) submitted_pixels_ = 0;
  if (measurement_ && !std::exchange(measurement_->has_ended, true))
    glQueryCounter(measurement_->end.get(), GL_TIMESTAMP);
}

}  // namespace shadowlab
