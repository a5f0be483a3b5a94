// Notices when files are saved.
#pragma once

#include <chrono>
#include <map>
#include <vector>

#include "base/files.h"

namespace shadowlab {

// It polls, so it also works on network drives and with editors that replace a file.
class FileWatcher {
 public:
  // Files, or folders to watch with all that is in them.
  explicit FileWatcher(std::vector<fs::path> paths = {})
      : paths_(std::move(paths)), seen_(look()), reported_(seen_) {}

  // True once for each change, when the files have stayed the same between two looks.
  bool changed();

 private:
  using Stamps = std::map<fs::path, std::pair<fs::file_time_type, std::uintmax_t>>;
  Stamps look() const;

  std::vector<fs::path> paths_;
  Stamps seen_;
  Stamps reported_;
  std::chrono::steady_clock::time_point last_look_;
};

}  // namespace shadowlab
