#include "base/error.h"

#include <cstdio>
#include <set>

namespace shadowlab {

void warn(const std::string& message) {
  fmt::print(stderr, "shadowlab: warning: {}\n", message);
}

void warn_once(const std::string& topic, const std::string& message) {
  static std::set<std::string> topics;
  if (topics.insert(topic).second) warn(message);
}

}  // namespace shadowlab
