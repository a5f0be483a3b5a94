#include "import/assimp_import.h"

#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <assimp/scene.h>

#include <assimp/Importer.hpp>
#include <map>
#include <span>

#include "base/error.h"
#include "import/assimp_files.h"
#include "import/assimp_materials.h"
#include "import/normals.h"
#include "import/ply_length.h"

namespace shadowlab {
namespace {

vec3 to_glm(const aiVector3D& v) {
  return {v.x, v.y, v.z};
}

glm::dquat to_glm(const aiQuaternion& q) {
  return glm::normalize(glm::dquat(q.w, q.x, q.y, q.z));
}

dmat4 to_glm(const aiMatrix4x4& m) {
  dmat4 out;
  for (int row = 0; row < 4; ++row) {
    for (int column = 0; column < 4; ++column) out[column][row] = m[row][column];
  }
  return out;
}

Mesh read_mesh(const aiMesh& source, unsigned uv_set) {
  Mesh mesh;
  for (const aiFace& face : std::span(source.mFaces, source.mNumFaces)) {
    if (face.mNumIndices == 3)
      mesh.triangles.emplace_back(face.mIndices[0], face.mIndices[1], face.mIndices[2]);
  }
  if (!source.HasTextureCoords(uv_set)) uv_set = 0;
  for (unsigned v = 0; v < source.mNumVertices && !mesh.triangles.empty(); ++v) {
    const vec3 position = mesh.vertices.positions.emplace_back(to_glm(source.mVertices[v]));
    if (!std::isfinite(position.x + position.y + position.z))
      throw InputError("vertex {} of mesh \"{}\" is not a finite number", v, source.mName.C_Str());
    if (source.HasNormals()) mesh.vertices.normals.push_back(to_glm(source.mNormals[v]));
    if (source.HasTextureCoords(uv_set)) mesh.uvs.emplace_back(to_glm(source.mTextureCoords[uv_set][v]));
    if (source.HasVertexColors(0))
      mesh.colors.emplace_back(source.mColors[0][v].r, source.mColors[0][v].g, source.mColors[0][v].b);
  }
  return mesh;
}

const aiScene* read_with(Assimp::Importer& importer, ModelSource& source, const fs::path& file,
                         std::string bytes) {
  if (bytes.starts_with("ply")) require_whole_ply(bytes);
  importer.SetIOHandler(
      new ModelFileSystem(source, file, std::move(bytes)));  // The importer takes ownership.
  importer.SetPropertyBool(AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
  const aiScene* scene =
      importer.ReadFile(file.string(), aiProcess_Triangulate | aiProcess_GenUVCoords |
                                           aiProcess_TransformUVCoords | aiProcess_ValidateDataStructure);
  if (scene == nullptr || scene->mRootNode == nullptr)
    throw InputError("{}", explain_import_error(importer.GetErrorString()));
  return scene;
}

class ModelImporter {
 public:
  ModelImporter(const aiScene& scene, ModelSource& source, MaterialImporter& materials)
      : scene_(scene), source_(source), materials_(materials) {}

  Model import(const ModelOptions& options) {
    add_nodes();
    std::vector<int> surface_of_mesh;
    for (const aiMesh* mesh : std::span(scene_.mMeshes, scene_.mNumMeshes)) {
      surface_of_mesh.push_back(add_surface(*mesh));
    }
    for (Model::Node& node : model_.nodes) {
      for (int& index : node.surfaces) index = surface_of_mesh.at(index);
      std::erase(node.surfaces, -1);
    }
    std::vector<std::string> clips;
    for (const aiAnimation* clip : std::span(scene_.mAnimations, scene_.mNumAnimations))
      clips.emplace_back(clip->mName.C_Str());
    if (const auto clip = options.clip_in(clips)) add_animation(*scene_.mAnimations[*clip]);
    return std::move(model_);
  }

 private:
  // Breadth first, so parents come first. Nodes list assimp's mesh indices until import() maps them.
  void add_nodes() {
    std::vector<std::pair<const aiNode*, int>> queue{{scene_.mRootNode, -1}};
    for (std::size_t i = 0; i < queue.size(); ++i) {
      const auto [node, parent] = queue[i];
      model_.nodes.push_back({.parent = parent,
                              .to_parent = to_glm(node->mTransformation),
                              .surfaces = {node->mMeshes, node->mMeshes + node->mNumMeshes}});
      node_by_name_.emplace(node->mName.C_Str(), static_cast<int>(i));
      for (const aiNode* child : std::span(node->mChildren, node->mNumChildren)) {
        queue.emplace_back(child, static_cast<int>(i));
      }
    }
  }

  int find_node(const aiString& name) const {
    const auto node = node_by_name_.find(name.C_Str());
    return node == node_by_name_.end() ? -1 : node->second;
  }

  // The index of the new surface, or -1 if the mesh has no triangles.
  int add_surface(const aiMesh& source) {
    const auto [look, uv_set] = materials_.import(scene_, *scene_.mMaterials[source.mMaterialIndex]);
    Mesh mesh = read_mesh(source, uv_set);
    if (mesh.triangles.empty()) return -1;
    warn_if_too_clear(
        source_, fmt::format("material \"{}\"", scene_.mMaterials[source.mMaterialIndex]->GetName().C_Str()),
        look);
    if (look.is_all_cut_out()) {
      source_.has_hidden_faces = true;
      return -1;
    }
    if (mesh.uvs.empty() && look.has_mask())
      source_.warn(fmt::format("mesh \"{}\" has no texture coordinates; going on without its mask",
                               source.mName.C_Str()));
    Model::Surface surface{.bones = read_bones(source), .morph_targets = read_morph_targets(source)};
    // Bones and morph targets count on the vertices' order, so a mesh with those and no normals stays flat.
    if (surface.bones.empty() && surface.morph_targets.empty() && !source.HasNormals())
      generate_normals(mesh);
    finish_surface(surface, std::move(mesh), look);
    model_.surfaces.push_back(std::move(surface));
    return static_cast<int>(model_.surfaces.size()) - 1;
  }

  std::vector<Model::Bone> read_bones(const aiMesh& source) const {
    std::vector<Model::Bone> bones;
    for (const aiBone* bone : std::span(source.mBones, source.mNumBones)) {
      const int node = find_node(bone->mName);
      if (node < 0) continue;
      bones.push_back({.node = node, .from_mesh = to_glm(bone->mOffsetMatrix)});
      for (const aiVertexWeight& weight : std::span(bone->mWeights, bone->mNumWeights)) {
        if (!(weight.mWeight > 0) || weight.mVertexId >= source.mNumVertices) continue;
        bones.back().influences.push_back({weight.mVertexId, weight.mWeight});
      }
    }
    return bones;
  }

  static std::vector<Model::MorphTarget> read_morph_targets(const aiMesh& source) {
    std::vector<Model::MorphTarget> targets;
    for (const aiAnimMesh* shape : std::span(source.mAnimMeshes, source.mNumAnimMeshes)) {
      Model::MorphTarget& target = targets.emplace_back();
      target.weight = shape->mWeight;
      if (shape->mNumVertices != source.mNumVertices) continue;
      for (unsigned v = 0; v < source.mNumVertices; ++v) {
        if (shape->HasPositions())
          target.position_offsets.push_back(to_glm(shape->mVertices[v] - source.mVertices[v]));
        if (shape->HasNormals() && source.HasNormals()) {
          target.normal_offsets.push_back(to_glm(shape->mNormals[v] - source.mNormals[v]));
        }
      }
    }
    return targets;
  }

  void add_animation(const aiAnimation& animation) {
    constexpr double kDefaultTicksPerSecond = 25;
    const double rate = animation.mTicksPerSecond > 0 ? animation.mTicksPerSecond : kDefaultTicksPerSecond;
    bool varies = false;
    const auto read_track = [&]<class T>(Track<T>& track, const auto* keys, unsigned count, const T& rest) {
      track = Track<T>(rest);
      if (count > 0) track.keys.clear();
      for (const auto& key : std::span(keys, count))
        track.keys.push_back({key.mTime / rate, T(to_glm(key.mValue))});
      std::ranges::stable_sort(track.keys, {}, &Track<T>::Key::time);
      varies = varies || track.varies();
    };
    for (const aiNodeAnim* channel : std::span(animation.mChannels, animation.mNumChannels)) {
      const int index = find_node(channel->mNodeName);
      if (index < 0) continue;
      aiVector3D scale;
      aiQuaternion rotation;
      aiVector3D position;
      scene_.mRootNode->FindNode(channel->mNodeName)->mTransformation.Decompose(scale, rotation, position);
      Model::Motion& motion = model_.nodes[index].motion.emplace(Model::Motion{});
      read_track(motion.position, channel->mPositionKeys, channel->mNumPositionKeys, dvec3(to_glm(position)));
      read_track(motion.rotation, channel->mRotationKeys, channel->mNumRotationKeys, to_glm(rotation));
      read_track(motion.scale, channel->mScalingKeys, channel->mNumScalingKeys, dvec3(to_glm(scale)));
    }
    for (const aiMeshMorphAnim* channel :
         std::span(animation.mMorphMeshChannels, animation.mNumMorphMeshChannels)) {
      // The FBX reader appends "*" and the mesh's number to the node's name.
      const std::string name = channel->mName.C_Str();
      int index = find_node(channel->mName);
      if (index < 0) index = find_node(aiString(name.substr(0, name.rfind('*'))));
      if (index < 0 || channel->mNumKeys == 0) continue;
      read_morph_weights(model_.nodes[index], *channel, rate);
      varies = varies || std::ranges::any_of(model_.nodes[index].morph_weights, &Track<double>::varies);
    }
    model_.duration = varies ? animation.mDuration / rate : 0;
  }

  void read_morph_weights(Model::Node& node, const aiMeshMorphAnim& channel, double rate) const {
    std::size_t targets = 0;
    for (const int surface : node.surfaces) {
      targets = std::max(targets, model_.surfaces[surface].morph_targets.size());
    }
    node.morph_weights.resize(targets);
    for (std::size_t target = 0; target < targets; ++target) {
      auto& keys = node.morph_weights[target].keys;
      keys.clear();
      for (const aiMeshMorphKey& key : std::span(channel.mKeys, channel.mNumKeys)) {
        keys.push_back({key.mTime / rate, 0});
        for (unsigned i = 0; i < key.mNumValuesAndWeights; ++i) {
          if (key.mValues[i] == target) keys.back().value = key.mWeights[i];
        }
      }
    }
  }

  const aiScene& scene_;
  ModelSource& source_;
  MaterialImporter& materials_;
  Model model_;
  std::map<std::string, int> node_by_name_;
};

}  // namespace

Model import_with_assimp(ModelSource& source, std::string bytes, const ModelOptions& options) {
  MaterialImporter materials(source, bytes);
  Assimp::Importer importer;
  importer.SetPropertyBool(AI_CONFIG_IMPORT_COLLADA_IGNORE_UP_DIRECTION, options.up_axis.has_value());
  return ModelImporter(*read_with(importer, source, source.file, std::move(bytes)), source, materials)
      .import(options);
}

std::vector<BareMesh> import_bare_meshes(ModelSource& source, const fs::path& file) {
  Assimp::Importer importer;
  const aiScene& scene = *read_with(importer, source, file, source.read(file));
  std::vector<BareMesh> meshes;
  for (const aiMesh* mesh : std::span(scene.mMeshes, scene.mNumMeshes)) {
    aiString name;
    scene.mMaterials[mesh->mMaterialIndex]->Get(AI_MATKEY_NAME, name);
    meshes.push_back({read_mesh(*mesh, 0), name == aiString(AI_DEFAULT_MATERIAL_NAME) ? "" : name.C_Str()});
  }
  std::erase_if(meshes, [](const BareMesh& bare) { return bare.mesh.triangles.empty(); });
  if (meshes.empty()) throw InputError("it has no faces; points and lines cast no shadow");
  return meshes;
}

}  // namespace shadowlab
