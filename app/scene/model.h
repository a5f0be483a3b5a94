// A model: meshes placed in a hierarchy of nodes, with one looping animation.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "scene/light.h"
#include "scene/mesh.h"
#include "scene/track.h"

namespace shadowlab {

struct RecentredMesh;

// One mesh with its material, placed in space at one moment.
struct Part {
  const Mesh* mesh = nullptr;
  const Material* material = nullptr;
  std::shared_ptr<const Vertices> deformed;        // Set if skinning or morphing replaces the mesh's own.
  std::shared_ptr<const RecentredMesh> recentred;  // What is drawn of a vast part; see scene/recentred.h.
  dmat4 to_world{1};
  Box bounds;                // In the world.
  vec3 color{1};             // Linear albedo, before textures.
  std::uint32_t object = 0;  // The object's id, from 1. All levels of a LOD chain share it.
  std::uint64_t key = 0;     // Names the part in every snapshot that has it.
  bool billboard = false;
  bool is_fixed = false;  // Whether it is there, in this pose, at every time.
  bool casts_shadow = true;
  bool is_casting_chosen = false;  // By an object, which those around it do not overrule.

  struct Lod {
    int level = -1;        // In its chain, if it has one.
    float progress = 0;    // Of its object's transition; 0 if there is none.
    float visibility = 1;  // The share of it that is there.
    bool fades = false;    // Whether it is of the level that is coming or going, not of the solid one.
  } lod;

  const Vertices& vertices() const { return deformed ? *deformed : mesh->vertices; }
  void choose_casting(std::optional<bool> casts);
  void place(const dmat4& matrix);  // Sets to_world and the bounds.
  bool same_pose(const Part& other) const;
  bool same_shadow(const Part& other) const {
    return lod.visibility == other.lod.visibility && same_pose(other);
  }
};

struct Model {
  struct Motion {
    Track<dvec3> position;
    Track<glm::dquat> rotation;
    Track<dvec3> scale;

    dmat4 at(double time) const {
      return translation(position.at(time)) * glm::mat4_cast(rotation.at(time)) * scaling(scale.at(time));
    }
  };
  struct Node {
    int parent = -1;  // Parents come before their children.
    dmat4 to_parent{1};
    std::optional<Motion> motion;  // Replaces to_parent.
    std::vector<int> surfaces;
    std::vector<Track<double>> morph_weights;  // Replace the targets' own.
  };
  struct Bone {
    struct Influence {
      std::uint32_t vertex = 0;
      float weight = 0;  // A vertex's weights sum to 1, or it has none.
    };
    int node = 0;
    dmat4 from_mesh{1};  // The inverse bind matrix.
    std::vector<Influence> influences;
  };
  struct MorphTarget {
    std::vector<vec3> position_offsets;
    std::vector<vec3> normal_offsets;  // May be empty.
    double weight = 0;
  };
  struct Surface {
    std::shared_ptr<const Mesh> mesh;
    Material material;
    dvec3 origin{0};  // Of the mesh's coordinates in its node: keeps far-off vertices precise.
    std::vector<Bone> bones;
    std::vector<MorphTarget> morph_targets;
  };
  // A camera or a light that the file has, in the space of its node.
  template <class T>
  struct Own {
    std::string name;
    int node = 0;
    T value;
  };

  std::vector<Node> nodes;
  std::vector<Surface> surfaces;
  double duration = 0;  // Of the animation, in seconds; 0 if there is none.
  std::vector<Own<Camera>> cameras;
  // An intensity is what a surface gets one unit away, in any unit that the file's lights share.
  std::vector<Own<Light>> lights;

  static Model of(std::shared_ptr<const Mesh> mesh, Material material);

  // Each node's matrix to the model's space.
  std::vector<dmat4> place_nodes(double time) const;
  // The parts at `time`, with the model's own space as their world.
  std::vector<Part> pose(double time) const;
};

}  // namespace shadowlab
