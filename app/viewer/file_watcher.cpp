#include "viewer/file_watcher.h"

#include <utility>

namespace shadowlab {

FileWatcher::Stamps FileWatcher::look() const {
  Stamps stamps;
  std::error_code ignored;  // A file that is missing for a moment is a state like any other.
  const auto stamp = [&](const fs::path& file) {
    stamps[file] = {fs::last_write_time(file, ignored), fs::file_size(file, ignored)};
  };
  for (const fs::path& path : paths_) {
    stamp(path);
    std::error_code error;
    for (fs::recursive_directory_iterator entry(path, error), end; !error && entry != end;
         entry.increment(error)) {
      if (is_file(entry->path())) stamp(entry->path());
    }
  }
  return stamps;
}

bool FileWatcher::changed() {
  constexpr std::chrono::milliseconds kInterval(150);
  const auto now = std::chrono::steady_clock::now();
  if (now - last_look_ < kInterval) return false;
  last_look_ = now;
  const Stamps before = std::exchange(seen_, look());
  return before == seen_ && std::exchange(reported_, seen_) != seen_;
}

}  // namespace shadowlab
