// Linked programs, and the library that builds each once.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "base/files.h"
#include "gl/objects.h"
#include "gl/program_spec.h"
#include "gl/shader_source.h"

namespace shadowlab::gl {

class Program {
 public:
  // Throws Error with the compiler's messages, each at its file and line.
  Program(const ProgramSpec& spec, ShaderFiles& files, bool carries_uniforms = false,
          bool counts_lookups = false);

  GLuint name() const { return handle_.get(); }
  // The active uniforms' locations. An array has an entry for each element.
  const std::map<std::string, GLint, std::less<>>& uniforms() const { return uniforms_; }
  bool is_image(const std::string& uniform) const { return images_.contains(uniform); }
  // The active storage blocks' indices.
  const std::map<std::string, GLuint>& blocks() const { return blocks_; }
  glm::ivec3 group_size() const { return group_size_; }  // Of a compute shader.
  void set(GLint location, const UniformValue& value) const;
  // Counts a set-up event the first time that it draws in this state.
  void note_draw_state(std::uint64_t state);

 private:
  Handle<destroy::program> handle_;
  std::map<std::string, GLint, std::less<>> uniforms_;
  std::set<std::string> images_;
  std::map<std::string, GLuint> blocks_;
  glm::ivec3 group_size_{0};
  std::set<std::uint64_t> draw_states_;
};

class ShaderLibrary {
 public:
  // For `carries_uniforms`, see gl/carried_uniforms.h. It also defines SUITS_SOFTWARE in each shader.
  explicit ShaderLibrary(std::vector<fs::path> roots, bool carries_uniforms = false)
      : files_(std::move(roots)), carries_uniforms_(carries_uniforms) {}

  Program& get(const ProgramSpec& spec);
  // While this is on, get() gives programs that count their lookups; see gl/lookup_counter.h.
  void count_lookups(bool on) { counts_lookups_ = on; }
  bool counts_lookups() const { return counts_lookups_; }
  bool carries_uniforms() const { return carries_uniforms_; }
  const std::vector<fs::path>& roots() const { return files_.roots(); }
  // Builds every program again from the files as they are now. If one fails, nothing changes, and the
  // compiler's message is returned.
  std::string reload();

 private:
  ShaderFiles files_;
  bool carries_uniforms_;
  bool counts_lookups_ = false;
  std::map<ProgramSpec, Program> programs_;
  std::map<ProgramSpec, Program> counting_programs_;
};

}  // namespace shadowlab::gl
