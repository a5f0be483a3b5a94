#include "tests/support/grounds.h"

#include <fmt/format.h>

#include <cmath>
#include <map>

#include "tests/support/stage.h"

namespace shadowlab::test {
namespace {

constexpr std::string_view kThings = R"({"shape": "box", "position": [-1.5, 0.5, 0], "rotation": [0, 20, 0]},
    {"shape": "sphere", "position": [0.3, 1.2, 0]},
    {"shape": "cylinder", "position": [1.8, 1, 0], "scale": [0.3, 2, 0.3]},
    {"shape": "sphere", "position": [-3, 0, -1]})";

// Their width is {0}, and a twentieth of it {1}.
const std::map<std::string, std::string> kGrounds{
    {"plane", R"({{"shape": "plane", "scale": {0}}})"},
    {"slab", R"({{"shape": "box", "position": [0, -0.5, 0], "scale": [{0}, 1, {0}]}})"},
    {"tilted",
     R"({{"shape": "box", "position": [0, -0.5, 0], "rotation": [2, 30, 3], "scale": [{0}, 1, {0}]}})"},
    {"stacked",
     R"({{"shape": "plane", "scale": {0}}}, {{"shape": "plane", "position": [0, -3, 0], "scale": {0}}})"},
    {"dome",
     R"({{"scale": [{0}, {1}, {0}], "children": [{{"shape": "sphere", "position": [0, -0.5, 0]}}]}})"},
    {"tiles",
     R"({{"scale": [{1}, 1, {1}], "children": [{{"position": [-10, -0.5, -10], "repeat": {{"count": 20, "offset": [0, 0, 1]}},
        "children": [{{"shape": "box", "repeat": {{"count": 20, "offset": [1, 0, 0]}}}}]}}]}})"},
    {"hills", R"({{"shape": "plane"}})"},
    {"one_mesh", R"({{"shape": "plane", "scale": {0}}})"}};

// No slope is over 4 degrees.
Mesh hills(double width) {
  constexpr unsigned kEdge = 65;
  Mesh mesh;
  for (unsigned i = 0; i < kEdge * kEdge; ++i) {
    const dvec2 place = dvec2(uvec2(i % kEdge, i / kEdge)) / (kEdge - 1.0) - 0.5;
    mesh.vertices.positions.emplace_back(
        width * dvec3(place.x, 0.001 * std::sin(50 * place.x) * std::sin(40 * place.y), place.y));
    if (i % kEdge == 0 || i < kEdge) continue;
    mesh.triangles.emplace_back(i, i - kEdge, i - 1);
    mesh.triangles.emplace_back(i - 1, i - kEdge, i - kEdge - 1);
  }
  return mesh;
}

Mesh joined(const Snapshot& snapshot) {
  Mesh mesh;
  for (const Part& part : snapshot.parts) {
    const auto first = static_cast<unsigned>(mesh.vertices.positions.size());
    for (const vec3& position : part.vertices().positions)
      mesh.vertices.positions.emplace_back(transform_point(part.to_world, position));
    for (const uvec3& triangle : part.mesh->triangles) mesh.triangles.push_back(triangle + first);
  }
  return mesh;
}

void replace_first_model(Scene& scene, Mesh mesh) {
  mesh.vertices.normals.assign(mesh.vertices.positions.size(), vec3(0, 1, 0));
  mesh.vertices.update_bounds();
  std::ranges::find_if(scene.objects, [](const SceneObject& object) {
    return object.model != nullptr;
  })->model = std::make_shared<Model>(Model::of(std::make_shared<Mesh>(std::move(mesh)), {}));
}

}  // namespace

const std::vector<std::string>& ground_kinds() {
  static const std::vector<std::string> kKinds{"plane", "slab",  "tilted", "stacked",
                                               "dome",  "tiles", "hills",  "one_mesh"};
  return kKinds;
}

Scene scene_on_ground(const std::string& kind, double width, const std::string& camera,
                      const std::string& light, double scale) {
  const std::string ground = fmt::format(fmt::runtime(kGrounds.at(kind)), width, width / 20);
  Scene scene = make_scene(camera, light,
                           fmt::format(R"({{"scale": {}, "children": [{}, {}]}})", scale, ground, kThings));
  if (kind == "hills") replace_first_model(scene, hills(width));
  if (kind != "one_mesh") return scene;
  Scene whole = make_scene(camera, light, R"({"shape": "plane"})");
  replace_first_model(whole, joined(scene.at(0)));
  return whole;
}

}  // namespace shadowlab::test
