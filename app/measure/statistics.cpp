#include "measure/statistics.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace shadowlab {
namespace {

// P(|T| < t) at t = sqrt(n) tan(angle): the finite series for whole degrees of freedom.
double student_mass(int n, double angle) {
  const double cosine = std::cos(angle);
  const bool odd = n % 2 == 1;
  double term = odd ? cosine : 1;
  double sum = 0;
  for (int power = odd ? 1 : 0; power <= n - 2; power += 2) {
    sum += term;
    term *= cosine * cosine * (power + 1) / (power + 2);
  }
  return odd ? 2 / std::numbers::pi * (angle + std::sin(angle) * sum) : std::sin(angle) * sum;
}

}  // namespace

double mean_of(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double quantile(std::vector<double> values, double share) {
  std::ranges::sort(values);
  const double position = share * static_cast<double>(values.size() - 1);
  const auto below = static_cast<std::size_t>(position);
  return std::lerp(values[below], values[std::min(below + 1, values.size() - 1)],
                   position - std::floor(position));
}

double student_t_95(int degrees_of_freedom) {
  double low = 0;
  double high = std::numbers::pi / 2;
  for (int step = 0; step < 50; ++step) {
    const double middle = (low + high) / 2;
    (student_mass(degrees_of_freedom, middle) < 0.95 ? low : high) = middle;
  }
  return std::sqrt(degrees_of_freedom) * std::tan(low);
}

Ratio ratio_of_means(const std::vector<double>& numerators, const std::vector<double>& denominators) {
  const double ratio = mean_of(numerators) / mean_of(denominators);
  const auto n = static_cast<int>(numerators.size());
  if (n < 2) return {ratio};
  double squares = 0;
  for (int i = 0; i < n; ++i) squares += std::pow(numerators[i] - ratio * denominators[i], 2);
  const double relative_error = std::sqrt(squares / (n - 1) / n) / mean_of(numerators);
  const double factor = std::exp(student_t_95(n - 1) * relative_error);
  return {ratio, ratio / factor, ratio * factor};
}

}  // namespace shadowlab
