// What the viewer can save.
#pragma once

#include <string>
#include <vector>

#include "viewer/session.h"

namespace shadowlab {

struct OutputFile {
  fs::path path;
  std::string text;
};

// These only work out what would be written, so that the caller can ask before replacing anything.
std::vector<OutputFile> scene_files(const Session& session, const fs::path& file);
// A config that runs the panes up to the present frame, and beside it the scene as it is now.
std::vector<OutputFile> config_files(const Session& session, const fs::path& file);

// Saves the window and each pane in the working folder, under names that are free. Returns the first.
fs::path save_screenshots(Session& session, const ColorImage& window);

}  // namespace shadowlab
