// GLM's types under their GLSL names, and boxes.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <glm/glm.hpp>
#include <limits>
#include <numbers>

namespace shadowlab {

using glm::dmat2, glm::dmat3, glm::dmat4, glm::dvec2, glm::dvec3, glm::dvec4;
using glm::ivec2, glm::ivec4, glm::u8vec3, glm::u8vec4, glm::uvec2, glm::uvec3;
using glm::mat2, glm::mat3, glm::mat4, glm::vec2, glm::vec3, glm::vec4;

constexpr double kPi = std::numbers::pi;
constexpr double kInfinity = std::numeric_limits<double>::infinity();

inline dvec3 transform_point(const dmat4& affine, const dvec3& point) {
  return {affine * dvec4(point, 1)};
}

inline dmat4 translation(const dvec3& offset) {
  dmat4 matrix(1);
  matrix[3] = dvec4(offset, 1);
  return matrix;
}

inline dmat4 scaling(const dvec3& factors) {
  return {dmat3(factors.x, 0, 0, 0, factors.y, 0, 0, 0, factors.z)};
}

// An axis-aligned box; empty until something is added.
template <int N>
struct Bounds {
  using Point = glm::vec<N, double>;
  Point min{kInfinity};
  Point max{-kInfinity};

  bool empty() const { return glm::any(glm::greaterThan(min, max)); }
  Point centre() const { return (min + max) / 2.0; }
  Point size() const { return max - min; }
  Bounds padded(const Point& margin) const { return {min - margin, max + margin}; }
  Bounds intersection(const Bounds& other) const {
    return {glm::max(min, other.min), glm::min(max, other.max)};
  }
  bool overlaps(const Bounds& other) const { return !intersection(other).empty(); }
  bool contains(const Bounds& other) const { return intersection(other) == other; }
  void add(const Point& point) { add(Bounds{point, point}); }
  void add(const Bounds& other) {
    min = glm::min(min, other.min);
    max = glm::max(max, other.max);
  }
  bool operator==(const Bounds&) const = default;
};
using Rect = Bounds<2>;
using Box = Bounds<3>;

// Bit i of the index picks the upper end of axis i.
inline std::array<dvec3, 8> corners(const Box& box) {
  std::array<dvec3, 8> points{};
  for (int i = 0; i < 8; ++i) {
    points[i] = glm::mix(box.min, box.max, glm::bvec3(i & 1, i & 2, i & 4));
  }
  return points;
}

// The smallest axis-aligned box around a transformed one.
inline Box transform_box(const dmat4& affine, const Box& box) {
  const dvec3 centre = transform_point(affine, box.centre());
  const dmat3 magnitude(glm::abs(dvec3(affine[0])), glm::abs(dvec3(affine[1])), glm::abs(dvec3(affine[2])));
  const dvec3 half = magnitude * box.size() / 2.0;
  return {centre - half, centre + half};
}

// The point of the box that is nearest to `point`; that itself, if the box is empty.
inline dvec3 nearest_in(const Box& box, const dvec3& point) {
  return box.empty() ? point : glm::clamp(point, box.min, box.max);
}

inline double distance_to(const Box& box, const dvec3& point) {
  return glm::distance(point, nearest_in(box, point));
}

inline double largest_of(const dvec3& values) {
  return std::max({values.x, values.y, values.z});
}

// The half edge of the smallest cube around `point` that holds the box.
inline double reach_from(const dvec3& point, const Box& box) {
  return largest_of(glm::max(box.max - point, point - box.min));
}

// The greatest value that the plane equation takes on the box.
inline double farthest_along(const dvec4& plane, const Box& box) {
  return glm::dot(dvec3(plane), box.centre()) + glm::dot(glm::abs(dvec3(plane)), box.size()) / 2 + plane.w;
}

}  // namespace shadowlab
