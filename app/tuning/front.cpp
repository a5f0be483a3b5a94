#include "tuning/front.h"

#include <algorithm>
#include <cmath>

namespace shadowlab {
namespace {

constexpr double kBarelyWorse = 1.02;

// Along a front, where one coordinate is `at`, the other.
double between_points(double from_at, double to_at, double from, double to, double at) {
  const double share = (safe_log(at) - safe_log(from_at)) / (safe_log(to_at) - safe_log(from_at));
  return std::exp(std::lerp(safe_log(from), safe_log(to), share));
}

}  // namespace

double safe_log(double value) {
  constexpr double kLeast = 1e-6;
  return std::log(std::max(value, kLeast));
}

std::vector<std::size_t> pareto_front(const std::vector<Tradeoff>& points, double margin) {
  const auto order = [&](std::size_t i) { return std::tuple(points[i].cost, points[i].error, i); };
  std::vector<std::size_t> front;
  for (std::size_t i = 0; i < points.size(); ++i) {
    bool is_beaten = false;
    for (std::size_t j = 0; j < points.size() && !is_beaten; ++j)
      is_beaten = order(j) < order(i) && points[j].cost * margin <= points[i].cost &&
                  points[j].error <= points[i].error;
    if (!is_beaten) front.push_back(i);
  }
  std::ranges::sort(front, {}, order);
  return front;
}

std::vector<Tradeoff> pick(const std::vector<Tradeoff>& points, const std::vector<std::size_t>& indices) {
  std::vector<Tradeoff> picked;
  for (const std::size_t index : indices) picked.push_back(points[index]);
  return picked;
}

double area_gained(const std::vector<Tradeoff>& front, Tradeoff point, Tradeoff worst) {
  double area = 0;
  Tradeoff corner{point.cost, worst.error};  // Of the strip up to the next point of the front.
  for (std::size_t i = 0; i <= front.size() && corner.error > point.error; ++i) {
    const double end = std::min(i < front.size() ? front[i].cost : worst.cost, worst.cost);
    if (end > corner.cost)
      area += (safe_log(end) - safe_log(corner.cost)) * (safe_log(corner.error) - safe_log(point.error));
    if (i < front.size()) corner = {std::max(corner.cost, end), std::min(corner.error, front[i].error)};
  }
  return area;
}

std::optional<double> error_at_cost(const std::vector<Tradeoff>& front, double cost) {
  const auto dearer = std::ranges::upper_bound(front, cost, {}, &Tradeoff::cost);
  if (dearer == front.begin()) return std::nullopt;
  const Tradeoff& cheaper = *(dearer - 1);
  return dearer == front.end()
             ? cheaper.error
             : between_points(cheaper.cost, dearer->cost, cheaper.error, dearer->error, cost);
}

std::optional<double> cost_at_error(const std::vector<Tradeoff>& front, double error) {
  const auto better =
      std::ranges::find_if(front, [&](const Tradeoff& point) { return point.error <= error; });
  if (better == front.end()) return std::nullopt;
  if (better == front.begin() || safe_log(better->error) == safe_log(error)) return better->cost;
  return between_points((better - 1)->error, better->error, (better - 1)->cost, better->cost, error);
}

std::vector<std::size_t> distinct_points(const std::vector<Tradeoff>& front) {
  constexpr double kStep = 1.2;  // A ratio of times changes by more than this from one scene to the next.
  std::vector<std::size_t> kept;
  double step_cost = 0;  // Of the cheapest point that the last one kept stands for.
  for (std::size_t i = 0; i < front.size(); ++i) {
    if (!kept.empty() && kBarelyWorse * front[i].error > front[kept.back()].error) continue;
    if (kept.empty() || front[i].cost > kStep * step_cost) {
      step_cost = front[i].cost;
      kept.push_back(i);
    }
    kept.back() = i;
  }
  return kept;
}

std::array<std::size_t, 4> spread_presets(const std::vector<Tradeoff>& front) {
  constexpr double kBarelyDearer = 1.1;
  std::size_t high = 0;
  while (front[high].error > kBarelyWorse * front.back().error) ++high;
  std::size_t low = 0;
  while (low < high && front[low + 1].cost <= kBarelyDearer * front.front().cost) ++low;
  // Where there are points enough, no two presets are the same.
  const std::size_t apart = high - low >= 3 ? 1 : 0;
  const auto nearest = [&](double share, std::size_t first, std::size_t last) {
    const double wanted = std::lerp(safe_log(front[low].cost), safe_log(front[high].cost), share);
    const auto miss = [&](std::size_t i) { return std::abs(safe_log(front[i].cost) - wanted); };
    while (first < last && miss(first + 1) < miss(first)) ++first;
    return first;
  };
  const std::size_t medium = nearest(1.0 / 3, low + apart, high - 2 * apart);
  return {low, medium, nearest(2.0 / 3, medium + apart, high - apart), high};
}

}  // namespace shadowlab
