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

struct CostPair {
  double own = 0;
  double baseline = 0;

  CostPair operator+(const CostPair& other) const { return {own + other.own, baseline + other.baseline}; }
  double ratio() const { return own / baseline; }
};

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
  std::optional<double> first_frame_ms;
  std::optional<double> motion_px;
  std::optional<double> ray_tests;
  std::vector<CostPair> costs;  // In each repeat that the baseline has too.

  double cost_ms() const { return shadowlab::cost_ms(shadow_ms_mean, shadow_cpu_ms_mean); }
};

// Gathers a row's runs as they finish.
class Tally {
 public:
  // See Plan::sets_first_frame_apart.
  explicit Tally(bool sets_first_frame_apart = false) : sets_first_frame_apart_(sets_first_frame_apart) {}

  void add(int repeat, const Run& run);
  bool empty() const { return frame_ms_.empty(); }
  // `baseline` was measured beside it.
  Summary summarise(const Tally& baseline) const;

 private:
  // Mean shadow_ms of stretches that are measured alike in both rows: the repeats that both have, or with
  // only one, blocks of its frames.
  std::vector<double> batches(const Tally& other) const;

  void add_time(int repeat, const FrameStats& stats);

  struct Repeat {
    std::vector<double> shadow_ms;
    Mean shadow_cpu_ms;

    double cost_ms() const { return shadowlab::cost_ms(mean_of(shadow_ms), shadow_cpu_ms.value()); }
  };

  bool sets_first_frame_apart_;
  std::map<int, Repeat> repeats_;
  std::vector<double> frame_ms_;
  std::vector<double> shadow_ms_;
  double memory_mb_ = 0;
  Mean reevaluated_;
  Mean frame_ms_mean_;
  Mean shadow_ms_mean_;
  Mean first_frame_ms_;
  Mean motion_px_;
  Mean ray_tests_;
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
