// An experiment: which techniques to run on which scenes, and how to measure them.
#pragma once

#include <algorithm>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "base/json.h"
#include "experiment/shot.h"
#include "technique/registry.h"

namespace shadowlab {

struct Config {
  // One scene with one combination of the values of the top-level sweep.
  struct SceneEntry {
    std::string name;
    fs::path file;
    std::vector<JsonNode> values;  // One for each of Config::scene_sweep.
    std::optional<Shot> shot;
    bool has_hard_lights = false;
    // These are a suite's, and have no key in a file.
    double weight = 1;
    std::vector<std::size_t> rows;  // If there are any, only these run on it, and the first is its baseline.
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
    bool scores_images = true;  // Without it, there is no flip or wrong_pixels.

    bool scores(int frame) const { return frame >= first && (frame - first) % every == 0; }
  };

  // Pictures to keep.
  struct Save {
    std::vector<int> frames;  // In rising order.
    std::vector<std::string> views{"shaded"};
    bool errors = false;
    bool video = false;

    bool wants(int frame) const { return std::ranges::binary_search(frames, frame); }
  };
  struct SweptValue {
    std::string key;  // "size", or a path into the scene's JSON.
    JsonNode values;
  };

  fs::path file;  // Empty if it came from the command line.
  std::vector<fs::path> asset_dirs;
  std::vector<SceneEntry> scenes;
  std::vector<SceneEntry> unswept_scenes;  // As they were listed, if there is a top-level sweep.
  std::vector<Row> rows;
  std::vector<std::string> swept;  // The parameters that any sweep varies.
  std::size_t baseline = 0;        // An index into `rows`.
  ivec2 size{960, 540};
  int start = 0;    // The scene's number of the first recorded frame. All other frames here count from it.
  int lead_in = 0;  // Frames drawn before that, for their history; see lead_frames().
  int frames = 60;
  int warmup = 5;
  int repeats = 3;
  std::optional<Reference> reference;
  std::vector<SweptValue> scene_sweep;
  Save save;
  bool pixel_ages = false;
  // Spends no time on what shadow_ms and the scores do not need: see docs/experiments.md.
  bool shadows_only = false;

  // These have no key in a file.
  bool counts_lookups = true;
  bool skips_unsupported = false;  // A row whose technique lacks one of a scene's lights is left out there.
  std::size_t pictured_rows = 15;  // The first so many have pictures, on the sheet and in the report.

  // A LOD technique's shadow_ms is its whole frame. So that speed-ups compare like with like, this gives
  // every row a LOD technique if one has.
  void level_rows();
  // The lead-in stops at the scene's frame 0.
  int lead_frames() const { return std::min(lead_in, start); }
  // A first frame that has no history and is not in the error is not in the means of time either.
  bool sets_first_frame_apart() const { return lead_frames() == 0 && reference && reference->first > 0; }
  // The frame that the comparison sheet shows: the last that is scored.
  int sheet_frame() const;
  ivec2 size_of(const SceneEntry& scene) const;
  // Its file with the swept values in place; SceneLoader does the rest. Throws InputError.
  Scene read_scene(const SceneEntry& scene) const;
};

// These throw InputError.
// The scene that a string of a file names.
fs::path find_scene_at(const JsonNode& item, const std::vector<fs::path>& asset_dirs);
Config read_config(const JsonNode& root, const std::vector<fs::path>& asset_dirs);
// From a path, or the name of a file in the program's configs folder.
Config load_config(const std::string& input, const std::vector<fs::path>& asset_dirs);

struct Inputs {
  std::vector<fs::path> files;  // All that are read.
  std::vector<std::string> scene_digests;
  std::set<std::pair<std::size_t, std::size_t>> skipped;  // Scenes, and rows that do not run on them.
};
// Loads every scene and checks it against every technique.
Inputs check_inputs(const Config& config);
// Of what the scene's files hold now, wherever they lie, and of its shot.
std::string digest_of(const Config::SceneEntry& entry, const Scene& scene);

// As a config file, with every default and every sweep spelt out.
Json to_json(const Config& config);
Json to_json(const ParamValue& value);

}  // namespace shadowlab
