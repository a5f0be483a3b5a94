// A config's scenes as its runs draw them.
#pragma once

#include "experiment/config.h"

namespace shadowlab {

// Entries that follow one another and name the same file share one reading of it.
class SceneLoader {
 public:
  // Keeps the reference.
  explicit SceneLoader(const Config& config) : config_(config) {}

  // With its swept values, its shot and its lights' extents. Throws InputError.
  Scene load(const Config::SceneEntry& entry);

 private:
  const Config& config_;
  fs::path file_;
  Scene read_;
};

}  // namespace shadowlab
