// Summaries of timings.
#pragma once

#include <optional>
#include <vector>

namespace shadowlab {

// These need at least one value.
double mean_of(const std::vector<double>& values);
// Linear interpolation between order statistics, as NumPy and pandas do. `share` is in [0, 1].
double quantile(std::vector<double> values, double share);

// The t such that Student's distribution has 95% of its mass within ±t.
double student_t_95(int degrees_of_freedom);

struct Ratio {
  double value = 0;
  std::optional<double> low;  // Of the 95% interval; there is none for a single pair.
  std::optional<double> high;
};

// mean(numerators) / mean(denominators), from pairs measured under like conditions. The interval is
// that of the ratio estimator's standard error, taken on a log scale so that it stays positive.
Ratio ratio_of_means(const std::vector<double>& numerators, const std::vector<double>& denominators);

}  // namespace shadowlab
