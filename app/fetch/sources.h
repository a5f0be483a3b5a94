// Where models are published: scenes/suite/sources.json.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "base/files.h"

namespace shadowlab {

struct Publication {
  std::string scene;
  std::string work;  // Its title and author.
  std::string licence;
  std::string repository;  // As owner/name.
  std::string commit;
  fs::path path;                              // Of its folder in the repository.
  fs::path folder;                            // Where that goes among the assets.
  std::vector<fs::path> files;                // The models. The files that they name come with them.
  std::map<std::string, std::string> sha256;  // Of those that are known, by their path in the folder.
};

struct Sources {
  // Throws InputError.
  explicit Sources(const fs::path& file);

  std::string server;  // Its files are at SERVER/REPOSITORY/COMMIT/PATH.
  std::vector<Publication> models;
};

// Whether a path stays inside the folder that it starts from.
bool stays_inside(const fs::path& path);

}  // namespace shadowlab
