#include "import/gltf_primitives.h"

#include <algorithm>

#include "base/error.h"
#include "import/gltf_accessors.h"

namespace shadowlab::gltf {
namespace {

// Takes only the vertices that its triangles use: many primitives may share one long accessor.
class PrimitiveReader {
 public:
  PrimitiveReader(File& file, const tinygltf::Primitive& primitive) : file_(file), primitive_(primitive) {
    if (const tinygltf::Value* how = extension(primitive.extensions, "KHR_draco_mesh_compression"))
      draco_ = decode_draco(file, primitive, *how);
  }

  std::vector<uvec3> read_triangles() {
    const Values positions = attribute("POSITION", {3});
    if (!draco_ && file_.model.accessors[primitive_.attributes.at("POSITION")].bufferView < 0 &&
        !file_.model.accessors[primitive_.attributes.at("POSITION")].sparse.isSparse) {
      throw InputError("its positions have no data");
    }
    const std::vector<std::uint32_t> corners = read_corners(positions.size());
    const int mode = draco_ ? TINYGLTF_MODE_TRIANGLES : primitive_.mode;
    std::vector<uvec3> triangles;
    for (std::size_t i = 2; i < corners.size(); i += mode == TINYGLTF_MODE_TRIANGLES ? 3 : 1) {
      const bool is_turned = mode == TINYGLTF_MODE_TRIANGLE_STRIP && i % 2 == 1;
      triangles.emplace_back(corners[mode == TINYGLTF_MODE_TRIANGLE_FAN ? 0 : i - 2],
                             corners[is_turned ? i : i - 1], corners[is_turned ? i - 1 : i]);
    }
    return triangles;
  }

  bool has(const std::string& name) const { return primitive_.attributes.contains(name); }

  Values attribute(const std::string& name, std::initializer_list<int> widths) const {
    if (!has(name)) throw InputError("it has no {}", name);
    if (!draco_ || !draco_->attributes.contains(name)) return {file_, primitive_.attributes.at(name), widths};
    const Values& values = draco_->attributes.at(name);
    if (std::ranges::count(widths, values.width()) == 0)
      throw InputError("its {} has {} components", name, values.width());
    return values;
  }

  template <class Vector>
  std::vector<Vector> gather(const Values& values, const std::string& name) const {
    if (values.size() < vertices_)
      throw InputError("it has {} vertices, but {} for only {}", vertices_, name, values.size());
    file_.source.spend(static_cast<double>(used_.size() * sizeof(Vector)), name);
    std::vector<Vector> gathered;
    gathered.reserve(used_.size());
    for (const std::uint32_t vertex : used_) gathered.emplace_back(values.vector(vertex));
    return gathered;
  }

  // Empty if it has none.
  template <class Vector>
  std::vector<Vector> read(const std::string& name, std::initializer_list<int> widths) const {
    return has(name) ? gather<Vector>(attribute(name, widths), name) : std::vector<Vector>();
  }

  std::vector<Model::Bone> read_bones(std::vector<Model::Bone> bones) const {
    file_.source.spend(static_cast<double>(bones.size() * sizeof(Model::Bone)), "its skin");
    for (int set = 0; !bones.empty() && has(fmt::format("JOINTS_{}", set)); ++set) {
      const std::string name = fmt::format("WEIGHTS_{}", set);
      const auto joints = read<vec4>(fmt::format("JOINTS_{}", set), {4});
      const auto weights = gather<vec4>(attribute(name, {4}), name);
      for (std::uint32_t v = 0; v < joints.size(); ++v) {
        for (int i = 0; i < 4; ++i) {
          if (!(weights[v][i] > 0)) continue;
          if (!(joints[v][i] >= 0 && joints[v][i] < static_cast<float>(bones.size())))
            throw InputError("its skin has no joint {}", joints[v][i]);
          bones[static_cast<std::size_t>(joints[v][i])].influences.push_back({v, weights[v][i]});
        }
      }
    }
    std::erase_if(bones, [](const Model::Bone& bone) { return bone.influences.empty(); });
    bones.shrink_to_fit();
    return bones;
  }

  std::vector<Model::MorphTarget> read_morph_targets() const {
    std::vector<Model::MorphTarget> targets;
    for (const std::map<std::string, int>& stored : primitive_.targets) {
      const auto offsets = [&](const std::string& name) {
        if (!stored.contains(name)) return std::vector<vec3>();
        return gather<vec3>({file_, stored.at(name), {3}}, "a morph target's " + name);
      };
      targets.push_back({offsets("POSITION"), has("NORMAL") ? offsets("NORMAL") : std::vector<vec3>()});
      for (const vec3& offset : targets.back().position_offsets) {
        if (!std::isfinite(offset.x + offset.y + offset.z))
          throw InputError("a morph target's POSITION is not a finite number");
      }
    }
    return targets;
  }

 private:
  // As indices into used_.
  std::vector<std::uint32_t> read_corners(std::size_t vertices) {
    constexpr double kBytesPerCorner = 16;  // In a strip, each makes a triangle.
    vertices_ = vertices;
    std::optional<Values> indices;
    if (!draco_ && primitive_.indices >= 0) indices = Values(file_, primitive_.indices, {1});
    const std::size_t count = draco_ ? draco_->indices.size() : indices ? indices->size() : vertices;
    file_.source.spend((primitive_.mode == TINYGLTF_MODE_TRIANGLES ? kBytesPerCorner / 2 : kBytesPerCorner) *
                           static_cast<double>(count),
                       "its triangles");
    std::vector<std::uint32_t> corners(count);
    for (std::size_t i = 0; i < count; ++i) {
      const double index = draco_ ? draco_->indices[i] : indices ? indices->at(i) : static_cast<double>(i);
      if (!(index >= 0 && index < static_cast<double>(vertices)))
        throw InputError("it uses vertex {}, but has only {}", index, vertices);
      corners[i] = static_cast<std::uint32_t>(index);
    }
    if (corners.empty()) return corners;
    const auto [first, last] = std::ranges::minmax(corners);
    constexpr std::uint32_t kUnused = ~0U;
    std::vector<std::uint32_t> place(last - first + 1, kUnused);
    for (std::uint32_t& corner : corners) {
      if (place[corner - first] == kUnused) {
        place[corner - first] = used_.size();
        used_.push_back(corner);
      }
      corner = place[corner - first];
    }
    return corners;
  }

  File& file_;
  const tinygltf::Primitive& primitive_;
  std::optional<DracoValues> draco_;
  std::size_t vertices_ = 0;
  std::vector<std::uint32_t> used_;
};

}  // namespace

std::optional<Model::Surface> read_primitive(File& file, const tinygltf::Primitive& primitive,
                                             const Materials::Entry& material,
                                             const std::vector<Model::Bone>& bones) {
  if (primitive.mode > TINYGLTF_MODE_TRIANGLE_FAN) throw InputError("glTF has no mode {}", primitive.mode);
  if (primitive.mode < TINYGLTF_MODE_TRIANGLES || !primitive.attributes.contains("POSITION"))
    return std::nullopt;
  const auto warn_if_blended_away = [&](const std::vector<float>& vertex_alphas) {
    if (primitive.material < 0 || file.model.materials[primitive.material].alphaMode != "BLEND") return;
    const std::string& name = file.model.materials[primitive.material].name;
    warn_if_too_clear(
        file.source,
        fmt::format("materials[{}]{}", primitive.material, name.empty() ? "" : " (\"" + name + "\")"),
        material.look, vertex_alphas);
  };
  if (material.look.is_all_cut_out()) {
    warn_if_blended_away({});
    file.source.has_hidden_faces = true;
    return std::nullopt;
  }
  PrimitiveReader reader(file, primitive);
  Mesh mesh{.triangles = reader.read_triangles()};
  if (mesh.triangles.empty()) return std::nullopt;
  mesh.vertices = {reader.read<vec3>("POSITION", {3}), reader.read<vec3>("NORMAL", {3})};
  if (material.look.has_textures()) {
    const std::string set = fmt::format("TEXCOORD_{}", material.uv_set);
    mesh.uvs = reader.read<vec2>(set, {2});
    if (mesh.uvs.empty())
      file.source.warn(
          fmt::format("materials[{}] is on a mesh with no {}; going on without its texture there",
                      primitive.material, set));
  }
  for (const vec4& color : reader.read<vec4>("COLOR_0", {3, 4})) {
    mesh.colors.emplace_back(color);
    mesh.alphas.push_back(color.a);
  }
  warn_if_blended_away(mesh.alphas);
  Model::Surface surface{.bones = reader.read_bones(bones), .morph_targets = reader.read_morph_targets()};
  finish_surface(surface, std::move(mesh), material.look);
  return surface;
}

}  // namespace shadowlab::gltf
