#include "base/error.h"

#include <cstdio>

namespace shadowlab {

void warn(const std::string& message) {
  fmt::print(stderr, "shadowlab: warning: {}\n", message);
}

}  // namespace shadowlab
