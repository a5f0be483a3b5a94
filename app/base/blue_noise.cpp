#include "base/blue_noise.h"

#include <algorithm>
#include <cmath>

#include "base/sampling.h"

namespace shadowlab {
namespace {

constexpr int kCells = kBlueNoiseEdge * kBlueNoiseEdge;

// Dots on a torus, and how crowded each cell is by them.
class Dots {
 public:
  bool has(int cell) const { return set_[cell] != 0; }

  void toggle(int cell) {
    constexpr int kReach = 12;
    constexpr double kSigma = 1.9;
    static const auto kBell = [] {
      std::array<std::int64_t, kReach + 1>
          bell{};  // Whole numbers, so that sums do not depend on their order.
      for (int i = 0; i <= kReach; ++i)
        bell[i] = std::llround(0x1p28 * std::exp(-i * i / (2 * kSigma * kSigma)));
      return bell;
    }();
    set_[cell] ^= 1;
    for (int y = -kReach; y <= kReach; ++y) {
      const int row = (cell / kBlueNoiseEdge + y + kBlueNoiseEdge) % kBlueNoiseEdge * kBlueNoiseEdge;
      for (int x = -kReach; x <= kReach; ++x) {
        crowding_[row + (cell + x + kBlueNoiseEdge) % kBlueNoiseEdge] +=
            (has(cell) ? 1 : -1) * kBell[std::abs(x)] * kBell[std::abs(y)];
      }
    }
  }

  int toggle_tightest_cluster() { return toggle_extreme(true); }
  int toggle_largest_void() { return toggle_extreme(false); }

 private:
  int toggle_extreme(bool of_dots) {
    int best = 0;
    std::int64_t best_score = std::numeric_limits<std::int64_t>::min();
    for (int cell = 0; cell < kCells; ++cell) {
      const std::int64_t score = of_dots ? crowding_[cell] : -crowding_[cell];
      if (score <= best_score || has(cell) != of_dots) continue;
      best = cell;
      best_score = score;
    }
    toggle(best);
    return best;
  }

  std::vector<std::uint8_t> set_ = std::vector<std::uint8_t>(kCells);
  std::vector<std::int64_t> crowding_ = std::vector<std::int64_t>(kCells);
};

}  // namespace

Image<float> blue_noise(std::uint32_t seed) {
  constexpr int kFirstDots = kCells / 10;
  Dots dots;
  Random random(seed);
  for (int placed = 0; placed < kFirstDots;) {
    const auto cell = static_cast<int>(random.next() * kCells);
    if (dots.has(cell)) continue;
    dots.toggle(cell);
    ++placed;
  }
  for (int move = 0; move < kCells; ++move) {
    const int taken = dots.toggle_tightest_cluster();
    if (dots.toggle_largest_void() == taken) break;
  }

  Image<float> noise{ivec2(kBlueNoiseEdge)};
  const auto value = [](int rank) { return (static_cast<float>(rank) + 0.5F) / kCells; };
  Dots thinned = dots;
  for (int rank = kFirstDots - 1; rank >= 0; --rank)
    noise.pixels[thinned.toggle_tightest_cluster()] = value(rank);
  for (int rank = kFirstDots; rank < kCells; ++rank) noise.pixels[dots.toggle_largest_void()] = value(rank);
  return noise;
}

}  // namespace shadowlab
