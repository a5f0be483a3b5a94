#include "gl/program.h"

#include <array>
#include <glm/gtc/type_ptr.hpp>

#include "base/error.h"
#include "base/text.h"
#include "gl/carried_uniforms.h"
#include "gl/lookup_counter.h"

namespace shadowlab::gl {
namespace {

using TextBuffer = std::array<char, 8192>;

Handle<destroy::shader> compile(GLenum stage, const ShaderSource& source) {
  Handle<destroy::shader> shader(glCreateShader(stage));
  const char* text = source.text.c_str();
  glShaderSource(shader.get(), 1, &text, nullptr);
  glCompileShader(shader.get());
  GLint compiled = 0;
  glGetShaderiv(shader.get(), GL_COMPILE_STATUS, &compiled);
  if (compiled == 0) {
    TextBuffer log{};
    glGetShaderInfoLog(shader.get(), log.size(), nullptr, log.data());
    throw Error("{} does not compile:\n{}", source.files.front().string(), source.locate(log.data()));
  }
  return shader;
}

using Stages = std::map<GLenum, ShaderSource>;

Stages load_stages(const ProgramSpec& spec, ShaderFiles& files, bool suits_software) {
  std::vector<std::string> defines = spec.defines;
  if (suits_software) defines.emplace_back("SUITS_SOFTWARE");
  if (!spec.is_compute()) {
    return {{GL_VERTEX_SHADER, ShaderSource::load(spec.vertex, files, defines)},
            {GL_FRAGMENT_SHADER, ShaderSource::load(spec.fragment, files, defines)}};
  }
  defines.emplace_back("IS_COMPUTE_SHADER");
  return {{GL_COMPUTE_SHADER, ShaderSource::load(spec.fragment, files, defines)}};
}

Handle<destroy::program> link(const Stages& stages) {
  Handle<destroy::program> program(glCreateProgram());
  std::vector<std::string> names;
  for (const auto& [stage, source] : stages) {
    glAttachShader(program.get(), compile(stage, source).get());  // It lives on while it is attached.
    names.push_back(source.files.front().string());
  }
  glLinkProgram(program.get());
  GLint linked = 0;
  glGetProgramiv(program.get(), GL_LINK_STATUS, &linked);
  if (linked == 0) {
    TextBuffer log{};
    glGetProgramInfoLog(program.get(), log.size(), nullptr, log.data());
    throw Error("{} cannot be linked:\n{}", join(names, " and "), log.data());
  }
  return program;
}

std::vector<std::string> storage_blocks(GLuint program) {
  GLint count = 0;
  glGetProgramInterfaceiv(program, GL_SHADER_STORAGE_BLOCK, GL_ACTIVE_RESOURCES, &count);
  std::vector<std::string> names;
  for (GLint index = 0; index < count; ++index) {
    TextBuffer text{};
    glGetProgramResourceName(program, GL_SHADER_STORAGE_BLOCK, index, text.size(), nullptr, text.data());
    names.emplace_back(text.data());
  }
  return names;
}

std::vector<ActiveUniform> active_uniforms(GLuint program) {
  std::vector<ActiveUniform> uniforms;
  GLint count = 0;
  glGetProgramiv(program, GL_ACTIVE_UNIFORMS, &count);
  for (GLint index = 0; index < count; ++index) {
    GLint elements = 0;
    GLenum type = 0;
    TextBuffer text{};
    glGetActiveUniform(program, index, text.size(), nullptr, &elements, &type, text.data());
    std::string name = text.data();
    for (int element = 0; element < elements; ++element) {
      if (element > 0) name = fmt::format("{}[{}]", name.substr(0, name.rfind('[')), element);
      if (glGetUniformLocation(program, name.c_str()) >= 0) uniforms.push_back({name, type});
    }
  }
  return uniforms;
}

struct UniformSetter {
  GLuint program;
  GLint at;

  void operator()(int v) const { glProgramUniform1i(program, at, v); }
  void operator()(float v) const { glProgramUniform1f(program, at, v); }
  void operator()(ivec2 v) const { glProgramUniform2i(program, at, v.x, v.y); }
  void operator()(vec2 v) const { glProgramUniform2f(program, at, v.x, v.y); }
  void operator()(vec3 v) const { glProgramUniform3f(program, at, v.x, v.y, v.z); }
  void operator()(vec4 v) const { glProgramUniform4f(program, at, v.x, v.y, v.z, v.w); }
  void operator()(const mat2& m) const {
    glProgramUniformMatrix2fv(program, at, 1, GL_FALSE, glm::value_ptr(m));
  }
  void operator()(const mat3& m) const {
    glProgramUniformMatrix3fv(program, at, 1, GL_FALSE, glm::value_ptr(m));
  }
  void operator()(const mat4& m) const {
    glProgramUniformMatrix4fv(program, at, 1, GL_FALSE, glm::value_ptr(m));
  }
};

}  // namespace

Program::Program(const ProgramSpec& spec, ShaderFiles& files, bool carries_uniforms, bool counts_lookups) {
  Stages stages = load_stages(spec, files, carries_uniforms);
  handle_ = link(stages);
  const std::vector<ActiveUniform> active = active_uniforms(name());
  const std::vector<std::string> blocks = storage_blocks(name());
  std::map<std::string, std::string> carriers;
  if (carries_uniforms && !spec.is_compute() && spec.vertex == kFullScreenShader) {
    Stages carrying = stages;
    std::string& vertex = carrying[GL_VERTEX_SHADER].text;
    std::string& fragment = carrying[GL_FRAGMENT_SHADER].text;
    const CarriedUniforms carried = carry_uniforms(vertex, fragment, active);
    vertex = carried.vertex;
    fragment = carried.fragment;
    try {
      handle_ = link(carrying);
      carriers = carried.carriers;
      stages = std::move(carrying);
    } catch (const Error&) {
      warn(fmt::format("{} keeps its uniforms, which is slower on this renderer than what other passes get",
                       spec.fragment));
    }
  }
  if (counts_lookups) {
    for (auto& [stage, source] : stages) source.text = with_lookups_counted(source.text, stage);
    handle_ = link(stages);
  }
  for (const ActiveUniform& uniform : active) {
    const std::string& own = carriers.contains(uniform.name) ? carriers.at(uniform.name) : uniform.name;
    uniforms_[uniform.name] = glGetUniformLocation(name(), own.c_str());
    if (uniform.type >= GL_IMAGE_1D && uniform.type <= GL_UNSIGNED_INT_IMAGE_2D_MULTISAMPLE_ARRAY)
      images_.insert(uniform.name);
  }
  for (const std::string& block : blocks) {
    const GLuint index = glGetProgramResourceIndex(name(), GL_SHADER_STORAGE_BLOCK, block.c_str());
    if (index != GL_INVALID_INDEX) blocks_[block] = index;
  }
  if (spec.is_compute()) glGetProgramiv(name(), GL_COMPUTE_WORK_GROUP_SIZE, glm::value_ptr(group_size_));
}

void Program::set(GLint location, const UniformValue& value) const {
  std::visit(UniformSetter{name(), location}, value);
}

void Program::note_draw_state(std::uint64_t state) {
  if (draw_states_.insert(state).second) ++setup_events();
}

Program& ShaderLibrary::get(const ProgramSpec& spec) {
  auto& programs = counts_lookups_ ? counting_programs_ : programs_;
  return programs.try_emplace(spec, spec, files_, carries_uniforms_, counts_lookups_).first->second;
}

std::string ShaderLibrary::reload() {
  ShaderLibrary fresh(roots(), carries_uniforms_);
  try {
    for (const auto& [spec, program] : programs_) fresh.get(spec);
  } catch (const Error& error) {
    return error.what();
  }
  *this = std::move(fresh);
  return "";
}

}  // namespace shadowlab::gl
