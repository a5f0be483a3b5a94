#include "gl/program.h"

#include <array>
#include <glm/gtc/type_ptr.hpp>

#include "base/error.h"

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

Program::Program(const ProgramSpec& spec, ShaderFiles& files) : handle_(glCreateProgram()) {
  const auto vertex = compile(GL_VERTEX_SHADER, ShaderSource::load(spec.vertex, files, spec.defines));
  const auto fragment = compile(GL_FRAGMENT_SHADER, ShaderSource::load(spec.fragment, files, spec.defines));
  glAttachShader(name(), vertex.get());
  glAttachShader(name(), fragment.get());
  glLinkProgram(name());
  GLint linked = 0;
  glGetProgramiv(name(), GL_LINK_STATUS, &linked);
  TextBuffer text{};
  if (linked == 0) {
    glGetProgramInfoLog(name(), text.size(), nullptr, text.data());
    throw Error("{} and {} do not link:\n{}", spec.vertex, spec.fragment, text.data());
  }

  GLint count = 0;
  glGetProgramiv(name(), GL_ACTIVE_UNIFORMS, &count);
  for (GLint index = 0; index < count; ++index) {
    GLint elements = 0;
    GLenum type = 0;
    glGetActiveUniform(name(), index, text.size(), nullptr, &elements, &type, text.data());
    std::string uniform = text.data();
    for (int element = 0; element < elements; ++element) {
      if (element > 0) uniform = fmt::format("{}[{}]", uniform.substr(0, uniform.rfind('[')), element);
      const GLint location = glGetUniformLocation(name(), uniform.c_str());
      if (location >= 0) uniforms_[uniform] = location;
    }
  }
}

void Program::set(GLint location, const UniformValue& value) const {
  std::visit(UniformSetter{name(), location}, value);
}

void Program::note_draw_state(std::uint64_t state) {
  if (draw_states_.insert(state).second) ++setup_events();
}

Program& ShaderLibrary::get(const ProgramSpec& spec) {
  return programs_.try_emplace(spec, spec, files_).first->second;
}

std::string ShaderLibrary::reload() {
  ShaderLibrary fresh(roots());
  try {
    for (const auto& [spec, program] : programs_) fresh.get(spec);
  } catch (const Error& error) {
    return error.what();
  }
  *this = std::move(fresh);
  return "";
}

}  // namespace shadowlab::gl
