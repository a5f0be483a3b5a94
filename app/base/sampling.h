// Sample sequences and mappings. All are deterministic, on every platform.
#pragma once

#include <cmath>
#include <cstdint>

#include "base/math.h"

namespace shadowlab {

// Element `index` of the Halton sequence in one prime base, in [0, 1).
inline double halton(std::uint64_t index, unsigned base) {
  double value = 0;
  for (double digit = 1.0 / base; index > 0; index /= base, digit /= base) {
    value += digit * static_cast<double>(index % base);
  }
  return value;
}

// A number in [0, 1) that looks independent for each key: the SplitMix64 finaliser.
inline double hash_unit(std::uint64_t key) {
  key += 0x9E3779B97F4A7C15ULL;
  key = (key ^ (key >> 30)) * 0xBF58476D1CE4E5B9ULL;
  key = (key ^ (key >> 27)) * 0x94D049BB133111EBULL;
  return static_cast<double>((key ^ (key >> 31)) >> 11) * 0x1p-53;
}

// A seeded stream of numbers in [0, 1).
class Random {
 public:
  explicit Random(std::uint32_t seed) : state_(std::uint64_t{seed} << 32) {}
  double next() { return hash_unit(state_++); }
  double between(double low, double high) { return low + (high - low) * next(); }
  dvec3 direction() {
    const double z = between(-1, 1);
    const double angle = between(0, 2 * kPi);
    return {std::sqrt(1 - z * z) * dvec2(std::cos(angle), std::sin(angle)), z};
  }

 private:
  std::uint64_t state_;
};

// Its multiples, modulo 1, fill the unit square evenly.
constexpr dvec2 kPlasticSteps(0.7548776662, 0.5698402910);

// Point i of n in the unit square: one per column, with rows a golden ratio apart. A uniformly
// random `shift` makes an average over the points unbiased.
inline dvec2 lattice_point(int i, int n, const dvec2& shift = dvec2(0.5)) {
  return {(i + shift.x) / n, glm::fract(i * (std::numbers::phi - 1) + shift.y)};
}

// Maps the unit square onto the unit disk and keeps areas and strata (Shirley and Chiu, "A Low
// Distortion Map Between Disk and Square", 1997).
inline dvec2 square_to_disk(const dvec2& unit) {
  const dvec2 p = 2.0 * unit - 1.0;
  if (p == dvec2(0)) return p;
  const bool wide = std::abs(p.x) > std::abs(p.y);
  const double angle = wide ? kPi / 4 * p.y / p.x : kPi / 2 - kPi / 4 * p.x / p.y;
  return (wide ? p.x : p.y) * dvec2(std::cos(angle), std::sin(angle));
}

}  // namespace shadowlab
