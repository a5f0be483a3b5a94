// Pareto fronts of error against cost. They are weighed and interpolated in the logarithms of both, so that a
// halving counts the same anywhere.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "measure/metrics.h"

namespace shadowlab {

struct Tradeoff {
  double cost = 0;
  double error = 0;
};

// Of a figure that may be 0.
double safe_log(double value);
// An RMSE below this is within the reference's own noise. In a mean over scenes it counts as this, or else
// one scene with none would decide the mean.
constexpr double kLeastError = 1e-3;

class GeometricMean {
 public:
  void add(double value, double weight = 1) {
    only_ = logs_.value() ? std::nullopt : std::optional(value);
    logs_.add(safe_log(value), weight);
  }
  // None until something is added.
  std::optional<double> value() const {
    const std::optional<double> log = logs_.value();
    return only_ || !log ? only_ : std::exp(*log);
  }

 private:
  Mean logs_;
  std::optional<double> only_;  // One value comes back to the last bit.
};

// The indices of the points that no other beats in both, cheapest first. One that beats a point must be
// cheaper by the factor `margin`, so a margin above 1 keeps the runners-up too.
std::vector<std::size_t> pareto_front(const std::vector<Tradeoff>& points, double margin = 1);
std::vector<Tradeoff> pick(const std::vector<Tradeoff>& points, const std::vector<std::size_t>& indices);

// The rest take a front, cheapest first.

// The area that `point` would add to what the front dominates, up to `worst`: its hypervolume improvement.
double area_gained(const std::vector<Tradeoff>& front, Tradeoff point, Tradeoff worst);

// Between the two points around it; none if the front does not get there.
std::optional<double> error_at_cost(const std::vector<Tradeoff>& front, double cost);
std::optional<double> cost_at_error(const std::vector<Tradeoff>& front, double error);

// The indices of the points that are worth a run of their own: no two are nearly the same in cost or in
// error.
std::vector<std::size_t> distinct_points(const std::vector<Tradeoff>& front);

// The indices of low, medium, high and ultra, evenly spread in cost. The ends leave out what is barely
// cheaper or barely more accurate than its neighbour.
std::array<std::size_t, 4> spread_presets(const std::vector<Tradeoff>& front);

}  // namespace shadowlab
