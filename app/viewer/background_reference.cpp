#include "viewer/background_reference.h"

#include <sys/resource.h>
#include <unistd.h>

#include <utility>

#include "measure/metrics.h"
#include "measure/ray_tracer.h"

namespace shadowlab {

void BackgroundReference::start(Job job) {
  const std::scoped_lock lock(mutex_);
  waiting_ = std::move(job);
  result_.reset();
  wake_.notify_one();
}

std::optional<BackgroundReference::Result> BackgroundReference::take() {
  const std::scoped_lock lock(mutex_);
  return std::exchange(result_, std::nullopt);
}

bool BackgroundReference::publish(Result result) {
  const std::scoped_lock lock(mutex_);
  if (!waiting_) result_ = std::move(result);
  return !waiting_;
}

void BackgroundReference::work(const std::stop_token& stop) {
  // The UI and a software renderer come first. Threads started from this one inherit its priority.
  constexpr int kNiceness = 10;
  setpriority(PRIO_PROCESS, gettid(), kNiceness);
  while (true) {
    std::unique_lock lock(mutex_);
    if (!wake_.wait(lock, stop, [this] { return waiting_.has_value(); })) return;
    const Job job = *std::exchange(waiting_, std::nullopt);
    lock.unlock();
    try {
      RayTracer tracer;
      tracer.set_scene(job.snapshot, job.surfaces);
      const Light& light = job.snapshot.lights[job.light];
      Image<float> mean(job.surfaces.size);
      for (int round = 1; round * kSamplesPerRound <= kMostSamples && !stop.stop_requested(); ++round) {
        const Image<float> traced = tracer.trace(job.surfaces, light, kSamplesPerRound, round);
        for (std::size_t i = 0; i < mean.pixels.size(); ++i) {
          mean.pixels[i] += (traced.pixels[i] - mean.pixels[i]) / static_cast<float>(round);
        }
        if (!publish(
                {mask_unreachable(mean, job.surfaces, job.snapshot.camera, light), round * kSamplesPerRound}))
          break;
      }
    } catch (const std::exception& error) {
      publish({.fault = error.what()});
    }
  }
}

}  // namespace shadowlab
