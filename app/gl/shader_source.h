// GLSL files with #include.
#pragma once

#include <string>
#include <vector>

#include "base/files.h"

namespace shadowlab::gl {

struct ShaderSource {
  std::string text;
  std::vector<fs::path> files;  // The file itself, then all that it includes.

  // Expands each #include "path" once, looking in `roots`. Each of `defines` ("NAME" or
  // "NAME VALUE") goes after the #version line.
  static ShaderSource load(const std::string& path, const std::vector<fs::path>& roots,
                           const std::vector<std::string>& defines);

  // Rewrites the places in a compiler's log as file:line.
  std::string locate(const std::string& log) const;
};

}  // namespace shadowlab::gl
