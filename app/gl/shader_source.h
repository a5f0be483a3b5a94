// GLSL files with #include.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "base/files.h"

namespace shadowlab::gl {

// Shader files as they were when first read. A later save has no effect on it.
class ShaderFiles {
 public:
  explicit ShaderFiles(std::vector<fs::path> roots) : roots_(std::move(roots)) {}

  const std::vector<fs::path>& roots() const { return roots_; }
  // The file that `path` names below the first root that has it, and its text; null if none has.
  const std::pair<fs::path, std::string>* find(const std::string& path);

 private:
  std::vector<fs::path> roots_;
  std::map<std::string, std::pair<fs::path, std::string>> read_;
};

struct ShaderSource {
  std::string text;
  std::vector<fs::path> files;  // The file itself, then all that it includes.

  // Expands each #include "path" once. Each of `defines` ("NAME" or
  // "NAME VALUE") goes after the #version line.
  static ShaderSource load(const std::string& path, ShaderFiles& library,
                           const std::vector<std::string>& defines);

  // Rewrites the places in a compiler's log as file:line.
  std::string locate(const std::string& log) const;
};

}  // namespace shadowlab::gl
