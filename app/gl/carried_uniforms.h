// On llvmpipe each read of a uniform is a checked load, and a shader's set-up can cost more than its work.
// A flat input is several times cheaper. So there, a full-screen pass gets its uniforms through its vertex
// shader. It holds for every technique alike, and brings their ratios nearer to a GPU's, where uniforms are
// cheap.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "gl/objects.h"

namespace shadowlab::gl {

struct ActiveUniform {
  std::string name;  // Of one element or member, such as u_lights[0].color
  GLenum type;
};

struct CarriedUniforms {
  std::string vertex;
  std::string fragment;
  std::map<std::string, std::string> carriers;  // The vertex shader's uniform that stands in for each.
};

// Rewrites the two sources. Samplers, long arrays and whatever does not fit stay as they are.
CarriedUniforms carry_uniforms(const std::string& vertex, const std::string& fragment,
                               const std::vector<ActiveUniform>& uniforms);

}  // namespace shadowlab::gl
