// An experiment: which techniques to run on which scenes, and how to measure them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/json.h"
#include "render/registry.h"

namespace shadowlab {

struct Config {
  struct SceneEntry {
    std::string name;
    fs::path file;
  };
  // One technique with one set of parameter values.
  struct Row {
    std::string label;
    TechniqueSpec spec;
  };
  struct Reference {
    int samples = 256;
    int every = 10;
    int first = 0;

    bool scores(int frame) const { return frame >= first && (frame - first) % every == 0; }
  };

  fs::path file;  // Empty if it came from the command line.
  std::vector<fs::path> asset_dirs;
  std::vector<SceneEntry> scenes;
  std::vector<Row> rows;
  std::vector<std::string> swept;  // The parameters that any sweep varies.
  std::size_t baseline = 0;        // An index into `rows`.
  ivec2 size{960, 540};
  int frames = 60;
  int warmup = 5;
  int repeats = 3;
  std::optional<Reference> reference;

  // A LOD technique's shadow_ms is its whole frame. So that speed-ups compare like with like, this gives
  // every row a LOD technique if one has.
  void level_rows();
  // The frame that the comparison sheet shows: the last that is scored.
  int sheet_frame() const;
};

// These throw InputError.
Config read_config(const JsonNode& root, const std::vector<fs::path>& asset_dirs);
// From a path, or the name of a file in the program's configs folder.
Config load_config(const std::string& input, const std::vector<fs::path>& asset_dirs);
// Loads every scene and checks it against every technique. Returns all the files that are read.
std::vector<fs::path> check_inputs(const Config& config);

// As a config file, with every default and every sweep spelt out.
Json to_json(const Config& config);
Json to_json(const ParamValue& value);

}  // namespace shadowlab
