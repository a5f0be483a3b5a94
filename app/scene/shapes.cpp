#include "scene/shapes.h"

#include <cmath>
#include <functional>

#include "base/sampling.h"

namespace shadowlab {
namespace {

struct Point {
  dvec3 position;
  dvec3 normal;
};

// Adds a grid of quads over (u, v) in [0, 1]².
void add_patch(Mesh& mesh, ivec2 steps, const std::function<Point(dvec2)>& surface) {
  std::vector<vec3>& positions = mesh.vertices.positions;
  const auto first = static_cast<unsigned>(positions.size());
  for (int y = 0; y <= steps.y; ++y) {
    for (int x = 0; x <= steps.x; ++x) {
      const dvec2 uv = dvec2(x, y) / dvec2(steps);
      const Point point = surface(uv);
      positions.emplace_back(point.position);
      mesh.vertices.normals.emplace_back(glm::normalize(point.normal));
      mesh.uvs.emplace_back(uv);
    }
  }
  const auto add_triangle = [&](unsigned a, unsigned b, unsigned c) {
    // A quad at a pole has only one.
    if (positions[a] != positions[b] && positions[b] != positions[c] && positions[c] != positions[a]) {
      const vec3 normal = glm::cross(positions[b] - positions[a], positions[c] - positions[a]);
      if (glm::dot(normal, mesh.vertices.normals[a]) < 0) std::swap(b, c);
      mesh.triangles.emplace_back(a, b, c);
    }
  };
  const unsigned row = steps.x + 1;
  for (int y = 0; y < steps.y; ++y) {
    for (int x = 0; x < steps.x; ++x) {
      const unsigned corner = first + y * row + x;
      add_triangle(corner, corner + 1, corner + row + 1);
      add_triangle(corner, corner + row + 1, corner + row);
    }
  }
}

void add_quad(Mesh& mesh, const dvec3& centre, const dvec3& edge_u, const dvec3& edge_v) {
  add_patch(mesh, {1, 1}, [&](dvec2 uv) {
    return Point{centre + (uv.x - 0.5) * edge_u + (uv.y - 0.5) * edge_v, glm::cross(edge_u, edge_v)};
  });
}

// The point at `turns` around the unit circle. It is exact at quarter turns, so seams close.
dvec2 circle(double turns) {
  const dvec2 point(std::cos(2 * kPi * turns), std::sin(2 * kPi * turns));
  return 4 * turns == std::round(4 * turns) ? glm::round(point) : point;
}

// A point of a profile to be turned about Y: x is the distance from the axis.
struct ProfilePoint {
  dvec2 position;
  dvec2 normal;
};

void add_revolution(Mesh& mesh, ivec2 steps, const std::function<ProfilePoint(double)>& profile) {
  add_patch(mesh, steps, [&](dvec2 uv) {
    const dvec2 around = circle(uv.x);
    const auto turn = [&](dvec2 p) { return dvec3(p.x * around.x, p.y, -p.x * around.y); };
    const ProfilePoint point = profile(uv.y);
    return Point{turn(point.position), turn(point.normal)};
  });
}

// Turns a polyline about Y, with a crease at each corner.
void add_lathe(Mesh& mesh, int segments, const std::vector<dvec2>& outline) {
  for (std::size_t i = 1; i < outline.size(); ++i) {
    const dvec2 along = outline[i] - outline[i - 1];
    add_revolution(mesh, {segments, 1}, [&](double t) {
      return ProfilePoint{outline[i - 1] + t * along, {along.y, -along.x}};
    });
  }
}

void add_box(Mesh& mesh) {
  const dmat3 axes(1);
  for (int axis = 0; axis < 3; ++axis) {
    for (const double side : {-1.0, 1.0}) {
      const dvec3 normal = side * axes[axis];
      const dvec3 up = axis == 1 ? -side * axes[2] : axes[1];
      add_quad(mesh, normal / 2.0, glm::cross(up, normal), up);
    }
  }
}

// A block with a half-elliptic tunnel along Z through its base.
void add_arch(Mesh& mesh, int segments) {
  const dvec2 opening(0.42, 0.8);  // Half its width, and its height.
  const ivec2 steps(std::max(segments / 2, 2), 1);
  const auto intrados = [&](double t) { return opening * circle(t / 2) - dvec2(0, 0.5); };
  add_patch(mesh, steps, [&](dvec2 uv) {
    return Point{{intrados(uv.x), uv.y - 0.5}, {-circle(uv.x / 2) / opening, 0}};
  });
  const double pier = 0.5 - opening.x;
  for (const double side : {-1.0, 1.0}) {
    add_patch(mesh, steps, [&](dvec2 uv) {
      const dvec2 low = intrados(uv.x);
      return Point{{low.x, glm::mix(low.y, 0.5, uv.y), side / 2}, {0, 0, side}};
    });
    const double x = side * (0.5 - pier / 2);
    add_quad(mesh, {x, 0, 0.5}, {pier, 0, 0}, {0, 1, 0});
    add_quad(mesh, {x, 0, -0.5}, {-pier, 0, 0}, {0, 1, 0});
    add_quad(mesh, {x, -0.5, 0}, {pier, 0, 0}, {0, 0, 1});
    add_quad(mesh, {side / 2, 0, 0}, {0, 0, -side}, {0, 1, 0});
  }
  add_quad(mesh, {0, 0.5, 0}, {1, 0, 0}, {0, 0, -1});
}

// Cards in a ball, most of them near its skin and facing roughly outward, as leaves do.
void add_foliage(Mesh& mesh, int cards, int seed) {
  Random random(seed);
  const double edge = std::min(0.4, 2.4 / std::sqrt(cards));  // Keeps their total area the same.
  for (int i = 0; i < cards; ++i) {
    const dvec3 outward = random.direction();
    const dvec3 centre = outward * (0.5 - edge / std::sqrt(2.0)) * std::pow(random.next(), 0.25);
    const dvec3 normal = glm::normalize(outward + dvec3(0, 0.5, 0) + 0.45 * random.direction());
    const dvec3 across = glm::normalize(glm::cross(normal, random.direction()));
    add_quad(mesh, centre, edge * across, edge * glm::cross(normal, across));
    mesh.colors.resize(mesh.uvs.size(), vec3(static_cast<float>(random.between(0.6, 1))));
  }
}

}  // namespace

const std::vector<std::string>& shape_names() {
  static const std::vector<std::string> kNames{"plane", "box",   "sphere", "cylinder",
                                               "cone",  "torus", "arch",   "foliage"};
  return kNames;
}

Mesh make_shape(const ShapeSpec& spec) {
  Mesh mesh;
  const ivec2 steps(spec.segments, std::max(spec.segments / 2, 3));
  switch (spec.shape) {
    case Shape::kPlane:
      add_quad(mesh, dvec3(0), {1, 0, 0}, {0, 0, -1});
      break;
    case Shape::kBox:
      add_box(mesh);
      break;
    case Shape::kSphere:
      add_revolution(mesh, steps, [](double t) {
        const dvec2 normal = circle(t / 2 - 0.25);
        return ProfilePoint{normal / 2.0, normal};
      });
      break;
    case Shape::kCylinder:
      add_lathe(mesh, spec.segments, {{0, -0.5}, {0.5, -0.5}, {0.5, 0.5}, {0, 0.5}});
      break;
    case Shape::kCone:
      add_lathe(mesh, spec.segments, {{0, -0.5}, {0.5, -0.5}, {0, 0.5}});
      break;
    case Shape::kTorus:
      add_revolution(mesh, steps, [](double t) {
        constexpr double kTubeRadius = 0.1;
        return ProfilePoint{dvec2(0.5 - kTubeRadius, 0) + kTubeRadius * circle(t), circle(t)};
      });
      break;
    case Shape::kArch:
      add_arch(mesh, spec.segments);
      break;
    case Shape::kFoliage:
      add_foliage(mesh, spec.cards, spec.seed);
      break;
  }
  mesh.vertices.update_bounds();
  return mesh;
}

void project_uvs(Mesh& mesh, const vec3& repeats) {
  // A triangle's corners must agree on the axis, so each gets vertices of its own.
  Mesh out;
  for (const uvec3& triangle : mesh.triangles) {
    const auto& [positions, normals, bounds] = mesh.vertices;
    const vec3 facing = glm::abs(normals[triangle.x] + normals[triangle.y] + normals[triangle.z]);
    const auto first = static_cast<unsigned>(out.uvs.size());
    out.triangles.emplace_back(first, first + 1, first + 2);
    for (int corner = 0; corner < 3; ++corner) {
      const unsigned vertex = triangle[corner];
      const vec3 p = (positions[vertex] + 0.5F) * repeats;
      out.uvs.push_back(facing.y > std::max(facing.x, facing.z) ? vec2(p.x, p.z)
                        : facing.x > facing.z                   ? vec2(p.z, p.y)
                                                                : vec2(p.x, p.y));
      out.vertices.positions.push_back(positions[vertex]);
      out.vertices.normals.push_back(normals[vertex]);
      if (!mesh.colors.empty()) out.colors.push_back(mesh.colors[vertex]);
    }
  }
  out.vertices.bounds = mesh.vertices.bounds;
  mesh = std::move(out);
}

}  // namespace shadowlab
