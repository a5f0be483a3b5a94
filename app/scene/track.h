// A value that changes with time.
#pragma once

#include <algorithm>
#include <cmath>
#include <glm/gtc/quaternion.hpp>
#include <type_traits>
#include <vector>

namespace shadowlab {

enum class Interpolation { kLinear, kSpline, kStep };

template <class T>
struct Track {
  struct Key {
    double time = 0;  // Seconds.
    T value{};
  };

  std::vector<Key> keys;  // At least one, in order of time.
  Interpolation interpolation = Interpolation::kLinear;
  bool loop = false;  // Whether the span of the keys repeats; if not, the end values hold.

  Track() : Track(T{}) {}
  explicit Track(const T& constant) : keys{{0, constant}} {}

  bool varies() const {
    return std::ranges::any_of(keys, [&](const Key& key) { return key.value != keys.front().value; });
  }

  // Between equal keys the result is exactly their value, so what rests is seen not to move.
  T at(double time) const {
    const double start = keys.front().time;
    const double span = keys.back().time - start;
    if (loop && span > 0) time -= span * std::floor((time - start) / span);
    const auto next = std::ranges::upper_bound(keys, time, {}, &Key::time);
    if (next == keys.begin()) return next->value;
    const Key& from = *(next - 1);
    if (next == keys.end() || interpolation == Interpolation::kStep || from.value == next->value) {
      return from.value;
    }
    const double length = next->time - from.time;
    const double t = (time - from.time) / length;
    if constexpr (std::is_same_v<T, glm::dquat>) {
      return glm::normalize(glm::slerp(from.value, next->value, t));
    } else {
      const T change = next->value - from.value;
      if (interpolation == Interpolation::kLinear) return from.value + t * change;
      // A cubic Hermite segment, written as the straight line plus a correction.
      const auto index = static_cast<std::size_t>(next - keys.begin());
      const T leaving = length * slope(index - 1) - change;
      const T arriving = length * slope(index) - change;
      return from.value + t * change + t * (1 - t) * ((1 - t) * leaving - t * arriving);
    }
  }

 private:
  // Catmull-Rom: the slope between a key's neighbours. A closed loop has them across its seam.
  T slope(std::size_t i) const {
    const std::size_t last = keys.size() - 1;
    Key before = keys[i > 0 ? i - 1 : i];
    Key after = keys[i < last ? i + 1 : i];
    if (loop && keys.front().value == keys.back().value && (i == 0 || i == last)) {
      before = {keys[last - 1].time - keys[last].time, keys[last - 1].value};
      after = {keys[1].time - keys[0].time, keys[1].value};
    }
    if (before.value == keys[i].value && before.time != keys[i].time) return T(0);  // Leaving a rest.
    if (after.value == keys[i].value && after.time != keys[i].time) return T(0);    // Coming to one.
    return (after.value - before.value) / (after.time - before.time);
  }
};

}  // namespace shadowlab
