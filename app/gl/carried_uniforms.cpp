#include "gl/carried_uniforms.h"

#include <fmt/format.h>

#include "base/text.h"

namespace shadowlab::gl {
namespace {

constexpr int kMostComponents = 120;  // Of the 128 that a fragment shader may take in.
constexpr int kMostForOne = 72;       // A longer array is likely read at a varying index.

struct Type {
  const char* name;
  const char* carried_as;
  int components;
};

const std::map<GLenum, Type> kTypes{
    {GL_BOOL, {"bool", "int", 1}},        {GL_INT, {"int", "int", 1}},
    {GL_INT_VEC2, {"ivec2", "ivec2", 2}}, {GL_FLOAT, {"float", "float", 1}},
    {GL_FLOAT_VEC2, {"vec2", "vec2", 2}}, {GL_FLOAT_VEC3, {"vec3", "vec3", 3}},
    {GL_FLOAT_VEC4, {"vec4", "vec4", 4}}, {GL_FLOAT_MAT2, {"mat2", "mat2", 4}},
    {GL_FLOAT_MAT3, {"mat3", "mat3", 9}}, {GL_FLOAT_MAT4, {"mat4", "mat4", 16}}};

// `statements` run before the source's own main().
std::string with_prologue(const std::string& source, const std::string& declarations,
                          const std::string& statements) {
  const std::size_t body = source.find('\n', source.find("#version")) + 1;
  return fmt::format("{}#define main own_main\n{}\n#undef main\n{}void main() {{\n{}own_main();\n}}\n",
                     source.substr(0, body), source.substr(body), declarations, statements);
}

// The name in a line such as "uniform vec4 name[3];", or nothing.
std::string declared_in(const std::string& line) {
  const std::vector<std::string> words = split(line.substr(0, line.find_first_of("[;")), ' ');
  const bool is_alone = line.find(',') > line.find(';');
  return words.size() == 3 && words[0] == "uniform" && is_alone ? words[2] : "";
}

}  // namespace

CarriedUniforms carry_uniforms(const std::string& vertex, const std::string& fragment,
                               const std::vector<ActiveUniform>& uniforms) {
  std::map<std::string, std::vector<ActiveUniform>> declarations;
  for (const ActiveUniform& uniform : uniforms)
    declarations[uniform.name.substr(0, uniform.name.find_first_of("[."))].push_back(uniform);

  CarriedUniforms result;
  std::vector<std::string> lines = split(fragment, '\n');
  std::map<std::string, bool> is_carried;
  std::string outputs;
  std::string writes;
  std::string inputs;
  std::string reads;
  int room = kMostComponents;
  for (std::string& line : lines) {
    const auto declaration = declarations.find(declared_in(line));
    if (declaration == declarations.end()) continue;
    int components = 0;
    for (const ActiveUniform& uniform : declaration->second)
      components += kTypes.contains(uniform.type) ? kTypes.at(uniform.type).components : kMostComponents;
    // One name may be declared on both sides of an #if.
    const auto [decision, is_new] =
        is_carried.emplace(declaration->first, components <= std::min(room, kMostForOne));
    if (decision->second) line.erase(0, line.find(' '));
    if (!decision->second || !is_new) continue;
    room -= components;
    for (const ActiveUniform& uniform : declaration->second) {
      const Type& type = kTypes.at(uniform.type);
      const std::string carrier = fmt::format("carried_{}", result.carriers.size());
      result.carriers[uniform.name] = carrier;
      outputs += fmt::format("uniform {0} {1};\nflat out {0} v_{1};\n", type.carried_as, carrier);
      // The test keeps the linker from turning the output back into a uniform.
      writes += fmt::format("v_{1} = gl_VertexID < 8 ? {1} : {0}(0);\n", type.carried_as, carrier);
      inputs += fmt::format("flat in {} v_{};\n", type.carried_as, carrier);
      reads += fmt::format("{} = {}(v_{});\n", uniform.name, type.name, carrier);
    }
  }
  result.vertex = with_prologue(vertex, outputs, writes);
  result.fragment = with_prologue(join(lines, "\n"), inputs, reads);
  return result;
}

}  // namespace shadowlab::gl
