// Model files, read through assimp.
#pragma once

#include <vector>

#include "base/files.h"
#include "scene/model.h"

namespace shadowlab {

// Adds each file that it reads to `files_read`. Throws InputError; a missing texture only warns.
Model import_model(const fs::path& file, std::vector<fs::path>& files_read);

}  // namespace shadowlab
