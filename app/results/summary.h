// The figures of one scene and label, over all repeats.
#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "measure/metrics.h"
#include "measure/statistics.h"
#include "results/run_record.h"

namespace shadowlab {

// What tuning and ranking go by. The GPU and the CPU work side by side, so the slower of them sets the pace.
inline double cost_ms(double shadow_ms, std::optional<double> shadow_cpu_ms) {
  return std::max(shadow_ms, shadow_cpu_ms.value_or(0));
}

struct Summary {
  std::string scene;
  std::string label;
  std::string renderer;
  bool is_baseline = false;
  double frame_ms_median = 0;
  double frame_ms_p99 = 0;
  double shadow_ms_median = 0;
  double shadow_ms_mean = 0;
  std::optional<Ratio> speedup;       // None if the baseline failed.
  std::optional<double> baseline_ms;  // The mean shadow_ms that it was taken against.
  double memory_mb = 0;
  double reevaluated = 0;
  Quality quality;
  double triangles = 0;
  std::optional<double> triangles_step;  // The largest relative change from one frame to the next.
  double transitions = 0;
  std::optional<double> popping;  // The largest of any frame.
  std::optional<double> cpu_ms_mean;
  // Whether the CPU's own time is most of the frame's, so that a faster GPU would not shorten it.
  bool is_cpu_bound = false;
  std::optional<double> lookups;
  std::optional<double> rmse_worst;  // Of any scored frame.
  std::optional<double> shadow_cpu_ms_mean;
  std::optional<double> relative_cost;  // Its cost_ms() over that of the baseline beside it.

  double cost_ms() const { return shadowlab::cost_ms(shadow_ms_mean, shadow_cpu_ms_mean); }
};

// Gathers a row's runs as they finish.
class Tally {
 public:
  void add(int repeat, const Run& run);
  bool empty() const { return frame_ms_.empty(); }
  // `baseline` was measured beside it.
  Summary summarise(const Tally& baseline) const;

 private:
  // Mean shadow_ms of stretches that are measured alike in both rows: the repeats that both have, or with
  // only one, blocks of its frames.
  std::vector<double> batches(const Tally& other) const;

  std::map<int, std::vector<double>> shadow_ms_by_repeat_;
  std::vector<double> frame_ms_;
  std::vector<double> shadow_ms_;
  double memory_mb_ = 0;
  Mean reevaluated_;
  Mean cpu_ms_;
  Mean shadow_cpu_ms_;
  Mean lookups_;
  Mean rmse_;
  Mean rmse_lit_;
  std::optional<double> rmse_worst_;
  Mean flip_;
  Mean flicker_;
  Mean wrong_pixels_;
  Mean triangles_;
  Mean transitions_;
  std::optional<double> triangles_step_;
  std::optional<double> popping_;
};

// For a terminal.
std::string summary_table(const std::vector<Summary>& summaries);

}  // namespace shadowlab
