// Whether the figures that this machine gives can be trusted.
#pragma once

#include "base/files.h"
#include "gl/timer.h"

namespace shadowlab::doctor {

struct Options {
  fs::path out;
  std::vector<std::string> techniques;  // All, if there is none.
  std::optional<int> device;
  std::optional<gl::Clock> clock;
};

struct Verdict {
  bool is_trusted = false;
  std::string line;
};

// Prints a line for each step, and writes doctor.json and doctor.html. The process must have no GL context.
Verdict run(const Options& options);

}  // namespace shadowlab::doctor
