// The figures of one scene and label, over all repeats.
#pragma once

#include <string>
#include <vector>

#include "experiment/run.h"
#include "measure/metrics.h"
#include "measure/statistics.h"

namespace shadowlab {

struct Summary {
  std::string scene;
  std::size_t row = 0;  // An index into Config::rows.
  double frame_ms_median = 0;
  double frame_ms_p99 = 0;
  double shadow_ms_median = 0;
  double shadow_ms_mean = 0;
  Ratio speedup;
  double memory_mb = 0;
  double reevaluated = 0;
  Quality quality;
  double triangles = 0;
  std::optional<double> triangles_step;  // The largest relative change from one frame to the next.
  double transitions = 0;
  std::optional<double> popping;  // The largest of any frame.
};

// Gathers a row's runs as they finish.
class Tally {
 public:
  void add(const Run& run);
  // `baseline` has as many runs and frames.
  Summary summarise(const Tally& baseline) const;

 private:
  // Mean shadow_ms of stretches that are measured alike in every row: the repeats, or with only one
  // repeat, blocks of its frames.
  std::vector<double> batches() const;

  std::size_t repeats_ = 0;
  std::vector<double> frame_ms_;
  std::vector<double> shadow_ms_;
  double memory_mb_ = 0;
  Mean reevaluated_;
  Mean rmse_;
  Mean flip_;
  Mean flicker_;
  Mean triangles_;
  Mean transitions_;
  std::optional<double> triangles_step_;
  std::optional<double> popping_;
};

// For a terminal.
std::string summary_table(const Config& config, const std::vector<Summary>& summaries);

}  // namespace shadowlab
