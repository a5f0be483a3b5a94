// The shadow volumes of a scene's parts, kept on the GPU until a part or the light changes.
#pragma once

#include <map>
#include <optional>
#include <span>

#include "gl/storage_buffer.h"
#include "scene/model.h"
#include "technique/technique.h"
#include "techniques/shadow_volumes/topology.h"

namespace shadowlab {

class Volumes {
 public:
  Volumes();

  // Forgets the volumes that are out of date.
  void begin(const Frame& frame);
  // These run a pass of glsl/shadow_volumes/volume.vert over each part's volume, or over that of its box.
  void draw(const Frame& frame, Pass pass, std::span<const Part* const> parts, bool with_caps,
            const std::vector<const gl::Texture*>& targets);
  // It draws nothing, and returns false, if the light is in one of the boxes.
  bool draw_boxes(const Frame& frame, Pass pass, std::span<const Part* const> parts,
                  const std::vector<const gl::Texture*>& targets);

 private:
  using Buffer = std::optional<gl::StorageBuffer>;

  struct Shape {
    Topology welded;
    std::optional<Topology> loose;  // For a pose that pulls welded vertices apart.
    Buffer vertices;
    std::shared_ptr<const RecentredMesh> owner;  // Of its mesh, unless the scene is.
  };
  struct Volume {
    std::optional<Part> part;  // As it was built; none if the light has changed since.
    bool has_caps = false;
    std::size_t sides = 0;
    std::size_t count = 0;
    Buffer triangles;
    Buffer vertices;  // If it is deformed.
  };

  Shape& shape_of(const Part& part);
  void update(const Camera& camera, const Part& part, bool with_caps, Volume& volume);
  void draw_parts(const Frame& frame, Pass& pass, std::span<const Part* const> parts, bool with_caps,
                  std::map<std::uint64_t, Volume>& volumes, const std::vector<const gl::Texture*>& targets);

  Mesh box_;
  std::map<const Mesh*, Shape> shapes_;
  std::map<std::uint64_t, Volume> volumes_;  // By the part's key, as those of the boxes are.
  std::map<std::uint64_t, Volume> box_volumes_;
  dvec4 light_{0};
  gl::VertexArray array_;
};

// The camera clips nothing that is farther from it than this.
double near_reach(const Frame& frame);
// Its centre, or with w = 0, the way to a sun.
dvec4 homogeneous(const Light& light);

}  // namespace shadowlab
