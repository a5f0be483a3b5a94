// Ray-traces one frame on another thread, with ever more samples.
#pragma once

#include <condition_variable>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>

#include "base/image.h"
#include "scene/scene.h"
#include "scene/surface_sample.h"

namespace shadowlab {

class BackgroundReference {
 public:
  static constexpr int kSamplesPerRound = 32;
  static constexpr int kMostSamples = 256;

  struct Job {
    std::shared_ptr<const Scene> scene;  // Only kept alive: the snapshot points into its models.
    Snapshot snapshot;
    Image<SurfaceSample> surfaces;
    std::size_t light = 0;
  };
  struct Result {
    Image<float> visibility;  // kUnscored where the light cannot reach.
    int samples = 0;
    std::string fault;  // Set instead, if tracing failed.
  };

  BackgroundReference() : thread_([this](const std::stop_token& stop) { work(stop); }) {}

  // Drops the job under way, with its results.
  void start(Job job);
  // The newest result of the last job, once.
  std::optional<Result> take();

 private:
  void work(const std::stop_token& stop);
  // False if a newer job is waiting.
  bool publish(Result result);

  std::mutex mutex_;
  std::condition_variable_any wake_;
  std::optional<Job> waiting_;
  std::optional<Result> result_;
  std::jthread thread_;  // Last, so that it stops first.
};

}  // namespace shadowlab
