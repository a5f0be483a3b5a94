#include "gl/carried_uniforms.h"

#include <fmt/format.h>

#include <algorithm>
#include <regex>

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

// Such as "layout(location = 2) uniform highp vec4 a[3], b;", up to the end of a line.
const std::regex kDeclaration(R"(^\s*(?:layout\s*\([^)]*\)\s*)?uniform\s+([^;{/]+;)(.*))");
const std::regex kDeclaredName(R"((\w+)\s*(?:\[[^\]]*\]\s*)*(?:=\s*(?:[^,;(]|\([^)]*\))*)?[,;])");

// Those of `uniforms` that the declaration makes, with their elements and members.
std::vector<ActiveUniform> declared_by(const std::string& declaration,
                                       const std::vector<ActiveUniform>& uniforms) {
  std::vector<ActiveUniform> declared;
  for (std::sregex_iterator name(declaration.begin(), declaration.end(), kDeclaredName), end; name != end;
       ++name) {
    std::ranges::copy_if(uniforms, std::back_inserter(declared), [&](const ActiveUniform& uniform) {
      return uniform.name.substr(0, uniform.name.find_first_of("[.")) == (*name)[1];
    });
  }
  return declared;
}

}  // namespace

CarriedUniforms carry_uniforms(const std::string& vertex, const std::string& fragment,
                               const std::vector<ActiveUniform>& uniforms) {
  CarriedUniforms result;
  std::vector<std::string> lines = split(fragment, '\n');
  std::string outputs;
  std::string writes;
  int room = kMostComponents;
  for (std::string& line : lines) {
    std::smatch parts;
    if (line.find("uniform") == std::string::npos || !std::regex_search(line, parts, kDeclaration)) continue;
    const std::vector<ActiveUniform> declared = declared_by(parts[1], uniforms);
    int components = 0;
    for (const ActiveUniform& uniform : declared) {
      // One name may be declared on both sides of an #if.
      if (result.carriers.contains(uniform.name)) continue;
      components += kTypes.contains(uniform.type) ? kTypes.at(uniform.type).components : kMostComponents;
    }
    if (declared.empty() || components > std::min(room, kMostForOne)) continue;
    room -= components;

    std::string inputs;
    std::string reads;
    for (const ActiveUniform& uniform : declared) {
      const Type& type = kTypes.at(uniform.type);
      const auto [entry, is_new] =
          result.carriers.emplace(uniform.name, fmt::format("carried_{}", result.carriers.size()));
      const std::string& carrier = entry->second;
      inputs += fmt::format("flat in {} v_{}; ", type.carried_as, carrier);
      reads += fmt::format("{} = {}(v_{}), ", uniform.name, type.name, carrier);
      if (!is_new) continue;
      outputs += fmt::format("uniform {0} {1};\nflat out {0} v_{1};\n", type.carried_as, carrier);
      // The test keeps the linker from turning the output back into a uniform.
      writes += fmt::format("v_{1} = gl_VertexID < 8 ? {1} : {0}(0);\n", type.carried_as, carrier);
    }
    // An initialiser fills them in on the spot, since the next global's may already read them.
    line = fmt::format("{} {}int filled_{} = ({}0);{}", parts.str(1), inputs,
                       result.carriers.at(declared.front().name), reads, parts.str(2));
  }
  result.vertex = with_prologue(vertex, outputs, writes);
  result.fragment = join(lines, "\n");
  return result;
}

}  // namespace shadowlab::gl
