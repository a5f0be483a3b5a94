// All of a point's shadow rays at once. They lie in a pyramid from the point to the light, so only the
// triangles in that shaft can stop them. This settles rays exactly, and never guesses from a few of them.
#pragma once

#include <span>
#include <vector>

#include "measure/bvh.h"

namespace shadowlab {

struct Shaft {
  vec3 origin;
  vec3 normal;  // No ray that is still open points below the surface.
  // The ray to the light's point (x, y) of [-1, 1]² is origin + t * rays * (x, y, 1), for t up to `reach`.
  mat3 rays;
  float reach;
};

struct LightPoints {
  std::vector<float> x;
  std::vector<float> y;
};

class ShaftTracer {
 public:
  // As Bvh::build(). A scene of too many triangles leaves every ray to that.
  ShaftTracer(RTCDevice device, const std::vector<Part>& casters, const dmat4& from_world);

  // Zeroes `open` for each of the points that is hidden. Returns false if the others must still be traced,
  // because the shaft holds a masked triangle, one that touches the light, or very many.
  bool close_hidden(const Shaft& shaft, const LightPoints& points, std::span<int> open) const;

 private:
  struct Triangle {
    std::array<vec3, 3> corners;
    bool is_solid;
  };
  struct Node;
  class Query;

  std::vector<Triangle> triangles_;
  mat3 view_to_tree_;  // The tree has the world's axes, along which boxes tend to be tight.
  std::unique_ptr<RTCBVHTy, void (*)(RTCBVH)> tree_;
  const Node* root_ = nullptr;
};

}  // namespace shadowlab
