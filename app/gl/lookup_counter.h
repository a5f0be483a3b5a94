// Counts the texture reads that shaders make, by rewriting their source. One call of a sampling function is
// one lookup, however many texels it filters or gathers. Ray tests are counted beside them, where a shader
// calls count_ray_tests().
#pragma once

#include <cstdint>
#include <string>

#include "gl/objects.h"

namespace shadowlab::gl {

constexpr int kCountsBinding = 7;  // The last that every driver has. Passes get those before it.

// A shader that writes to memory runs even where the depth or stencil test fails. With this defined it does
// not, which is right for a pass that changes neither buffer.
constexpr const char* kCountAfterTests = "COUNT_LOOKUPS_AFTER_TESTS";

// The same shader, which also adds its lookups to the LookupCounter. One that makes none comes back as it is.
std::string with_lookups_counted(const std::string& source, GLenum stage);

class LookupCounter {
 public:
  struct Totals {
    std::uint64_t lookups = 0;
    std::uint64_t ray_tests = 0;
  };

  LookupCounter();

  // From 0. Shaders that count may be drawn with from now on.
  void start() const;
  // Waits for the GPU.
  Totals totals() const;

 private:
  Buffer counts_;
};

}  // namespace shadowlab::gl
